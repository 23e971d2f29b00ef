using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Models.Factors;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>The variables of a <see cref="FactorDesign"/> as a factor's coordinates.</summary>
internal sealed class StreamedFactor(FactorDesign design, string[] constantColumns) : FactorParameters
{
    private readonly Coordinate[] _coordinates =
    [
        .. design.Low.Zip(design.Flat, (low, flat) => (low, flat)).Select((each, at) => CoordinateOf(design, at, each.low, each.flat)),
    ];

    public override Factor Form { get; } = design.ToFactor(design.Flat);

    public override double[] Means => design.Means;

    public override int Redundant => 1 + design.Redundant;

    public override Coordinate[] CoordinatesOf(int type) => _coordinates;

    public override void Standardise(Span<double> x) => design.Standardise(x);

    /// <summary>A saved factor has a mean of about 1 already, and one quadratic programme finds a better one for its kernels.</summary>
    public override double StartFrom(Factor saved, int type, Span<double> x) => 1;

    public override IEnumerable<string> Warnings(IReadOnlyList<double[]> fitted) =>
        constantColumns.Length == 0
            ? []
            :
            [
                "These covariates have no effect, because they are constant in the "
                    + $"window{(design is OneHotDesign ? ", or nearly always in one bin" : "")}: {Words.List(constantColumns)}.",
            ];

    /// <summary>The model's parameters are linear in the variables, so a unit vector shows what one variable does.</summary>
    private static Coordinate CoordinateOf(FactorDesign design, int variable, double low, double start)
    {
        double[] unit = new double[design.Size];
        unit[variable] = 1;
        Effect[] effects =
        [
            .. design.Parameters(unit)
                .Select((multiplier, at) => new Effect(at, multiplier))
                .Where(each => each.Multiplier != 0 || each.Parameter == variable),
        ];
        return design.Held[variable]
            ? new(Smoothness.Smooth, 0, 0, 0, effects) { IsReference = variable == 0, IsUnreached = true }
            : new(Smoothness.Smooth, low, double.PositiveInfinity, start, effects);
    }
}
