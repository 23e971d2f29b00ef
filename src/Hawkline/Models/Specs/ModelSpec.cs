using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>
/// The form of a model, without its values: a preset such as <c>msd-I-S1-3</c>, words such as
/// <c>kernel=3*exp factor=exp(imbalance)</c>, or a preset followed by words that change it.
/// </summary>
public sealed class ModelSpec
{
    private readonly string _text;

    internal ModelSpec(string text, string expansion) => (_text, Expansion) = (text, expansion);

    /// <summary>The spec in words, with any preset spelt out.</summary>
    public string Expansion { get; }

    internal IReadOnlyList<TermSpec> Terms { get; init; } = [];

    internal string? KernelState { get; init; }

    /// <summary>The column of a per-state baseline, or null for a constant one.</summary>
    internal string? BaselineState { get; init; }

    /// <summary>The columns of an exponential factor, if there is one.</summary>
    internal IReadOnlyList<string> ExpColumns { get; init; } = [];

    /// <summary>The column of a table factor, if there is one.</summary>
    internal string? TableColumn { get; init; }

    /// <summary>Whether different types excite each other.</summary>
    internal bool Cross { get; init; }

    /// <summary>
    /// Whether a weight is held above zero, which fixes the scale that a table factor would otherwise share with the weights.
    /// </summary>
    internal bool FixesScale => Terms.Any(term => term.Weight > 0);

    /// <summary>Every column that the spec names.</summary>
    internal IEnumerable<string> Columns =>
        new[] { KernelState, BaselineState, TableColumn }.OfType<string>().Concat(ExpColumns).Distinct();

    /// <summary>Reads a spec.</summary>
    /// <exception cref="InputException">The text is not a spec. The message gives the position.</exception>
    public static ModelSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return SpecParser.Parse(text.Trim());
    }

    /// <summary>The spec as it was given.</summary>
    public override string ToString() => _text;

    /// <summary>The spec that a model was fitted with, or else the smallest one with free decays that has all its parts.</summary>
    internal static ModelSpec Of(HawkesModel model)
    {
        if (model.Fit?.Spec is { } fitted)
        {
            return Parse(fitted);
        }

        var terms = model
            .Intensities.SelectMany(target => target.Kernels.Select(term => (Target: target.Type, term.Source, term.State)))
            .ToList();
        List<string> words =
        [
            terms.Count == 0 ? "kernel=none" : $"kernel={Words.Exact(terms.CountBy(term => term).Max(count => count.Value))}*exp",
        ];
        if (model.States is not null)
        {
            words.Add($"kernel-state={model.States.Column}");
        }

        words.AddRange(
            model
                .Intensities.Select(target => target.Baseline)
                .OfType<StateBaseline>()
                .Take(1)
                .Select(baseline => $"baseline=state({baseline.Column})")
        );
        if (model.Intensities.Select(target => target.Factor).OfType<Factor>().ToList() is [{ } factor, ..] factors)
        {
            IEnumerable<string> columns =
                factor is ExpFactor ? factors.OfType<ExpFactor>().SelectMany(each => each.Columns).Distinct() : factor.Columns;
            words.Add($"factor={factor.Kind}({string.Join(',', columns)})");
        }

        if (model.Types.Count > 1 && terms.Count > 0 && terms.TrueForAll(term => term.Source == term.Target))
        {
            words.Add("cross=none");
        }

        return Parse(string.Join(' ', words));
    }
}
