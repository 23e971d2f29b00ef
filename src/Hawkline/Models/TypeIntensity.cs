using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;

namespace Hawkline.Models;

/// <summary>The intensity of one event type: factor × link(baseline + Σ impact × kernel over all strictly earlier events).</summary>
/// <param name="type">The target type.</param>
/// <param name="baseline">The rate of events that nothing triggered.</param>
/// <param name="kernels">The terms through which events excite this type.</param>
/// <param name="factor">The book's effect, or null for 1.</param>
/// <param name="impacts">At most one for each source type. A source without one has impact 1.</param>
public sealed class TypeIntensity(
    string type,
    Baseline baseline,
    IEnumerable<KernelTerm> kernels,
    Factor? factor = null,
    IEnumerable<Impact>? impacts = null
)
{
    /// <summary>The target type.</summary>
    public string Type { get; } = type ?? throw new ArgumentNullException(nameof(type));

    /// <summary>The rate of events that nothing triggered.</summary>
    public Baseline Baseline { get; } = baseline ?? throw new ArgumentNullException(nameof(baseline));

    /// <summary>The terms through which events excite this type.</summary>
    public IReadOnlyList<KernelTerm> Kernels { get; } = Require.Items(kernels).AsReadOnly();

    /// <summary>The book's effect, or null for 1.</summary>
    public Factor? Factor { get; } = factor;

    /// <summary>How each source's marks scale its kernels.</summary>
    public IReadOnlyList<Impact> Impacts { get; } = impacts is null ? [] : Require.Items(impacts).AsReadOnly();

    /// <summary>The identity, unless another is given. Negative weights need another.</summary>
    public Link Link
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = Link.Identity;

    /// <summary>The columns that the baseline and the factor read, whose values matter at all times.</summary>
    internal IEnumerable<string> Columns => Baseline.Columns.Concat(Factor?.Columns ?? []);

    /// <summary>The columns that the impacts read, whose values matter only at events.</summary>
    internal IEnumerable<string> MarkColumns => Impacts.SelectMany(impact => impact.Columns);

    /// <summary>The baseline, the terms, the impacts, the link unless it is the identity, and the factor if there is one.</summary>
    internal IReadOnlyList<ModelPart> Parts =>
        [Baseline, .. Kernels, .. Impacts, .. new ModelPart?[] { Link.IsIdentity ? null : Link, Factor }.OfType<ModelPart>()];

    /// <summary>What this type alone is made of, since scoring chooses its method type by type.</summary>
    internal ModelStructure Structure => field ??= ModelStructure.Of([this], states: null);

    /// <summary>The intensity of these parts, which may come in any order.</summary>
    internal static TypeIntensity Of(string type, IReadOnlyList<ModelPart> parts) =>
        new(
            type,
            parts.OfType<Baseline>().Single(),
            parts.OfType<KernelTerm>(),
            parts.OfType<Factor>().SingleOrDefault(),
            parts.OfType<Impact>()
        )
        {
            Link = parts.OfType<Link>().SingleOrDefault() ?? Link.Identity,
        };

    internal Impact? ImpactOf(string source) => Impacts.FirstOrDefault(impact => impact.Source == source);

    internal RowValues FactorAlong(Events.EventSeries series) => Factor?.Along(series) ?? RowValues.Constant(1);
}
