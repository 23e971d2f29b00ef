using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;

namespace Hawkline.Models;

/// <summary>The intensity of one event type: factor × (baseline + the kernels of all strictly earlier events).</summary>
/// <param name="type">The target type.</param>
/// <param name="baseline">The rate of events that nothing triggered.</param>
/// <param name="kernels">The terms through which events excite this type.</param>
/// <param name="factor">The book's effect, or null for 1.</param>
public sealed class TypeIntensity(string type, Baseline baseline, IEnumerable<KernelTerm> kernels, Factor? factor = null)
{
    /// <summary>The target type.</summary>
    public string Type { get; } = type ?? throw new ArgumentNullException(nameof(type));

    /// <summary>The rate of events that nothing triggered.</summary>
    public Baseline Baseline { get; } = baseline ?? throw new ArgumentNullException(nameof(baseline));

    /// <summary>The terms through which events excite this type.</summary>
    public IReadOnlyList<KernelTerm> Kernels { get; } = [.. kernels];

    /// <summary>The book's effect, or null for 1.</summary>
    public Factor? Factor { get; } = factor;

    /// <summary>The columns that the baseline and the factor read.</summary>
    internal IEnumerable<string> Columns => Baseline.Columns.Concat(Factor?.Columns ?? []);

    internal RowValues FactorAlong(Events.EventSeries series) => Factor?.Along(series) ?? RowValues.Constant(1);
}
