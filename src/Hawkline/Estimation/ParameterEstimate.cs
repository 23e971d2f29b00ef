using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>One row of a fit's table of parameters.</summary>
public sealed class ParameterEstimate
{
    private const double Z = 1.959963984540054;

    private ParameterEstimate(string target, ModelPart part, string name, double value)
    {
        (Target, Part, Name, Value) = (target, part, name, value);
        StandardError = part.StandardErrors.GetValueOrDefault(name);
        Note = part.StandardErrorNotes.GetValueOrDefault(name);
    }

    /// <summary>The type whose intensity it belongs to.</summary>
    public string Target { get; }

    /// <summary>The baseline, kernel term, impact, factor or link that it belongs to.</summary>
    public ModelPart Part { get; }

    /// <summary>Its name within that part, such as <c>weight</c>.</summary>
    public string Name { get; }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>Null if it was held, if the method gives none, or for the reason in <see cref="Note"/>.</summary>
    public double? StandardError { get; }

    /// <summary>Why a free parameter has no standard error, such as <c>at zero</c> or <c>not identified</c>.</summary>
    public string? Note { get; }

    /// <summary>
    /// The 95% interval, or null without a standard error. It is symmetric in the logarithm for a kernel's time scales and a table's
    /// values, and is cut at zero for rates, and for weights without a link.
    /// </summary>
    public (double Low, double High)? Interval =>
        StandardError is not { } error ? null
        : IsFittedAsLogarithm ? (Value * Math.Exp(-Z * error / Value), Value * Math.Exp(Z * error / Value))
        : (Math.Max(IsNeverNegative ? 0 : double.NegativeInfinity, Value - (Z * error)), Value + (Z * error));

    internal (int Type, int Part, int Parameter) Place { get; private init; }

    /// <summary>Whether it is a weight under a link, and so may be negative.</summary>
    private bool IsSigned { get; init; }

    private ParameterRole? Role => (Part as KernelTerm)?.Shape.Family.Parameters.ElementAtOrDefault(Place.Parameter - 1)?.Role;

    /// <summary>The member of a product that it belongs to, or else the part.</summary>
    private ModelPart Member =>
        Part.Members.Zip(PartProduct.Ranges(Part.Members)).First(each => Place.Parameter < each.Second.End.Value).First;

    private bool IsFittedAsLogarithm =>
        Member is TableFactor || Role is ParameterRole.Rate or ParameterRole.Duration or ParameterRole.Positive;

    private bool IsNeverNegative =>
        Part switch
        {
            KernelTerm => !IsSigned && Role != ParameterRole.Real,
            Link => true,
            CosineBaseline => Name != "phase",
            FormulaBaseline => Place.Parameter == 0,
            _ => Member is (Baseline and not LinearBaseline) or BinsFactor or CategoricalImpact,
        };

    /// <summary>The parameter's place, its estimate, and its standard error or the reason that it has none.</summary>
    public override string ToString()
    {
        string part = Part switch
        {
            KernelTerm term => $"{new KernelKey(Target, term.Source, term.State)} {term.Shape.Kind}",
            Impact impact => $"{impact.Source} -> {Target} impact",
            Link => $"{Target} link",
            _ => $"{Target} {(Part is Baseline ? "baseline" : "factor")}",
        };
        string? remark = StandardError is { } error ? Words.Short(error) : Note;
        return $"{part} {Name} {Words.Short(Value)}{(remark is null ? "" : $" ({remark})")}";
    }

    /// <summary>A delay of zero that was not fitted is left out, as in the model file.</summary>
    internal static List<ParameterEstimate> Of(HawkesModel model) =>
        [
            .. from intensity in model.Intensities.Index()
            from part in intensity.Item.Parts.Index()
            from parameter in part.Item.Parameters.Index()
            where
                part.Item is not KernelTerm
                || parameter.Item is not { Key: "delay", Value: 0 }
                || part.Item.StandardErrors.ContainsKey("delay")
            select new ParameterEstimate(intensity.Item.Type, part.Item, parameter.Item.Key, parameter.Item.Value)
            {
                Place = (intensity.Index, part.Index, parameter.Index),
                IsSigned = !intensity.Item.Link.IsIdentity && part.Item is KernelTerm && parameter.Index == 0,
            },
        ];
}
