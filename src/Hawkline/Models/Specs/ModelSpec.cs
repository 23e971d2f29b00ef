using Hawkline.Events.Symmetry;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>
/// The form of a model, without its values: a preset such as <c>msd-I-S1-3</c>, words such as
/// <c>kernel=3*exp factor=exp(imbalance)</c>, or a preset followed by words that change it.
/// </summary>
public sealed class ModelSpec
{
    internal const string Auto = "auto";

    internal const string Market = "market";

    private readonly string _text;

    internal ModelSpec(string text, string expansion) => (_text, Expansion) = (text, expansion);

    /// <summary>A copy, some of whose parts an initialiser then replaces.</summary>
    internal ModelSpec(ModelSpec other)
        : this(other._text, other.Expansion)
    {
        (Terms, KernelState, Cross, DefaultScheme) = (other.Terms, other.KernelState, other.Cross, other.DefaultScheme);
        (Baseline, Factor, Marks, Network) = (other.Baseline, other.Factor, other.Marks, other.Network);
        (Link, Mirror, Images, Penalty) = (other.Link, other.Mirror, other.Images, other.Penalty);
    }

    /// <summary>The spec in words, with any preset spelt out.</summary>
    public string Expansion { get; }

    internal IReadOnlyList<TermSpec> Terms { get; init; } = [];

    internal string? KernelState { get; init; }

    internal static PartSpec ConstantBaseline { get; } = new("constant", []);

    internal PartSpec Baseline { get; init; } = ConstantBaseline;

    internal PartSpec? Factor { get; init; }

    internal PartSpec? Marks { get; init; }

    /// <summary>The link, with a softplus's scale if that is held. Null for the identity.</summary>
    internal Choice? Link { get; init; }

    /// <summary>Whether buying and selling share their parameters.</summary>
    internal bool Mirror { get; init; }

    /// <summary>Set within a mirrored fit, once the episodes are followed by their images.</summary>
    internal Mirror? Images { get; init; }

    /// <summary>The penalty, with its strength if that is given. Null for none.</summary>
    internal Choice? Penalty { get; init; }

    /// <summary>For a history factor, a size other than its kind's own.</summary>
    internal NetworkShape? Network { get; init; }

    /// <summary>Whether the fit chooses the form itself, on held-out blocks.</summary>
    internal bool IsAuto => Expansion == Auto;

    /// <summary>Whether it asks for a market model, whose events move an order book.</summary>
    internal bool IsMarket => Expansion == Market;

    /// <summary>The scheme that its preset is meant for, if it is not the default one.</summary>
    public string? DefaultScheme { get; internal init; }

    /// <summary>What its models are made of, and so which methods fit it.</summary>
    internal ModelStructure Structure =>
        field ??= new()
        {
            ExponentialKernels = Terms.All(term => term.IsPlainExponential),
            FixedShapes = Terms.All(term => term.IsFixedShape),
            SquareIntegrable = !Terms.Any(term => term.Kind == GammaKernel.Definition && term.Held[0] <= 0.5),
            HasMarks = Marks is not null,
            HasStates = KernelState is not null,
            HasLink = Link is not null,
            HasHistory = Factor?.Members.Any(HistoryFactor.IsOne) ?? false,
            ConstantBaselines = Baseline.Kind == Baselines.ConstantBaseline.Definition.Name,
            HasMovingBaseline = BaselineKind.Known.Named(Baseline.Kind).MovesWithClock,
            ClosedFormBaselines = BaselineKind.Known.Named(Baseline.Kind).HasClosedForm,
            Factor = Factor is null ? null : FactorKind.FormOf(Factor),
            HasConstraints = Terms.Any(term => term.Weight is not null || term.Sharing != DecaySharing.None),
        };

    /// <summary>Whether the targets share a decay, and so must be fitted together.</summary>
    internal bool SharesAcrossTargets => Terms.Any(term => term.Sharing == DecaySharing.All);

    /// <summary>Whether different types excite each other.</summary>
    internal bool Cross { get; init; }

    /// <summary>
    /// Whether a softplus's scale is held, or a weight at a value other than zero. That fixes the scale that a table factor would otherwise
    /// share with the weights.
    /// </summary>
    internal bool FixesScale => Link?.Value is not null || Terms.Any(term => term.Weight is not (null or 0));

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
    public static ModelSpec Of(HawkesModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Parse(model.Fit?.Spec ?? SpecWriter.Of(model));
    }

    /// <summary>The same kernels, with these other parts.</summary>
    internal ModelSpec With(PartSpec baseline, PartSpec? factor, PartSpec? marks) =>
        new(this)
        {
            Baseline = baseline,
            Factor = factor,
            Marks = marks,
        };

    internal ModelSpec With(PartSpec? factor) => With(Baseline, factor, Marks);

    /// <summary>The error for a method that cannot fit it.</summary>
    internal InputException Refusal(string method, string cause, string mend) =>
        new($"{OptionName.Method.With(method)} does not apply to {Words.Quote(_text)}, since {cause}. Use {mend}.");
}

/// <summary>A word of a spec that names a kind and perhaps one number, such as <c>lasso</c> or <c>lasso(0.1)</c>.</summary>
internal sealed record Choice(string Kind, double? Value = null);
