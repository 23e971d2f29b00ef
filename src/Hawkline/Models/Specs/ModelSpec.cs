namespace Hawkline.Models.Specs;

/// <summary>
/// The form of a model, without its values: a preset such as <c>msd-I-S1-3</c>, words such as
/// <c>kernel=3*exp factor=exp(imbalance)</c>, or a preset followed by words that change it.
/// </summary>
public sealed class ModelSpec
{
    private readonly string _text;
    private PartSpec? _factor;

    internal ModelSpec(string text, string expansion) => (_text, Expansion) = (text, expansion);

    /// <summary>The spec in words, with any preset spelt out.</summary>
    public string Expansion { get; }

    internal IReadOnlyList<TermSpec> Terms { get; init; } = [];

    internal string? KernelState { get; init; }

    /// <summary>Of kind constant, state, steps, cosine or linear.</summary>
    internal PartSpec Baseline { get; init; } = new("constant", []);

    /// <summary>Of kind exp, table, bins, linear or positive, if there is one.</summary>
    internal PartSpec? Factor
    {
        get => _factor;
        init => _factor = value;
    }

    /// <summary>Of kind categorical or perceptron, if there are any.</summary>
    internal PartSpec? Marks { get; init; }

    /// <summary>The scheme that its preset is meant for, if it is not the default one.</summary>
    internal string? DefaultScheme { get; init; }

    /// <summary>The column of a per-state baseline, if there is one.</summary>
    internal string? BaselineState => Baseline.Columns is [{ } column] ? column : null;

    /// <summary>The columns of an exponential factor, if there is one.</summary>
    internal IReadOnlyList<string> ExpColumns => Factor is { Kind: "exp" } ? Factor.Columns : [];

    /// <summary>The column of a table factor, if there is one.</summary>
    internal string? TableColumn => Factor is { Kind: "table" } ? Factor.Columns[0] : null;

    /// <summary>Whether it has only exponential terms with no delay, no marks, and a baseline that only rows change.</summary>
    internal bool HasPlainKernels => Terms.All(term => term.IsPlainExponential) && Marks is null && Baseline.Kind is "constant" or "state";

    /// <summary>Whether it has plain kernels, and no factor but an exponential or a table: what the vector likelihood covers.</summary>
    internal bool IsPlainExponential => HasPlainKernels && Factor?.Kind is null or "exp" or "table";

    /// <summary>Whether different types excite each other.</summary>
    internal bool Cross { get; init; }

    /// <summary>
    /// Whether a weight is held above zero, which fixes the scale that a table factor would otherwise share with the weights.
    /// </summary>
    internal bool FixesScale => Terms.Any(term => term.Weight > 0);

    /// <summary>Every column that the spec names.</summary>
    internal IEnumerable<string> Columns =>
        new[] { KernelState }.OfType<string>().Concat([.. Baseline.Columns, .. Factor?.Columns ?? [], .. Marks?.Columns ?? []]).Distinct();

    /// <summary>Reads a spec.</summary>
    /// <exception cref="InputException">The text is not a spec. The message gives the position.</exception>
    public static ModelSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return SpecParser.Parse(text.Trim());
    }

    /// <summary>The spec as it was given.</summary>
    public override string ToString() => _text;

    /// <summary>The spec that a model was fitted with, or else the smallest one with free shapes that has all its parts.</summary>
    internal static ModelSpec Of(HawkesModel model) => Parse(model.Fit?.Spec ?? SpecWriter.Of(model));

    /// <summary>The same terms and states, with only those other parts that the vector likelihood covers.</summary>
    internal ModelSpec Simplified() =>
        new(_text, Expansion)
        {
            Terms = Terms,
            KernelState = KernelState,
            Cross = Cross,
            Baseline = BaselineState is null ? new("constant", []) : Baseline,
            Factor = Factor?.Kind is "exp" or "table" ? Factor : null,
        };

    /// <summary>The same spec, with these columns in its factor.</summary>
    internal ModelSpec WithFactorColumns(IEnumerable<string> columns)
    {
        var copy = (ModelSpec)MemberwiseClone();
        copy._factor = Factor is null ? null : Factor with { Columns = [.. columns] };
        return copy;
    }
}
