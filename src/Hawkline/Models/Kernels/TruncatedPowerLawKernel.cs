using Hawkline.Text;
using MathNet.Numerics;

namespace Hawkline.Models.Kernels;

/// <summary>A density proportional to u^(−1−a) on [start, end), where a is the exponent.</summary>
public sealed class TruncatedPowerLawKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "truncated-powerlaw",
        [
            new("exponent", ParameterRole.Real),
            new("start", ParameterRole.Duration) { MovesJump = true },
            new("end", ParameterRole.Duration) { MovesJump = true },
        ],
        values => new TruncatedPowerLawKernel(values[0], values[1], values[2]),
        (before, at, after) => [0.25, before > 0 ? before : at / 100, after]
    )
    {
        Tiles = true,
    };

    /// <summary>In l = log(u / start) the density is exp(−a l) / mass. This is that mass, and the mean of l.</summary>
    private readonly double _mass,
        _mean;

    /// <summary>Makes the shape.</summary>
    /// <param name="exponent">a, of either sign.</param>
    /// <param name="start">In seconds, above zero.</param>
    /// <param name="end">In seconds, above the start.</param>
    public TruncatedPowerLawKernel(double exponent, double start, double end)
        : base(Definition, exponent, start, end)
    {
        double span = Math.Log(end / start);
        if (!(span > 0) || Math.Abs(exponent * span) > 200)
        {
            throw new InputException(
                span > 0
                    ? $"exponent is {Words.Exact(exponent)}, which is too steep between this start and end. Give one nearer 0."
                    : $"end is {Words.Exact(end)}. Give a number above the start, {Words.Exact(start)}."
            );
        }

        (Exponent, Start, End) = (exponent, start, end);
        (_mass, _mean) = (Mass(span), Mean(span));
        Form = new(-Math.Log(start * _mass), -1 - exponent, 0, 0)
        {
            Multiplier = 1 / start,
            HasLog = true,
            Derivatives =
            [
                [_mean, -1, 0, 0, 0],
                [Height(start), 0, 0, 0, 0],
                [-Height(end), 0, 0, 0, 0],
            ],
        };
    }

    /// <summary>a.</summary>
    public double Exponent { get; }

    /// <summary>The first lag with any density, in seconds.</summary>
    public double Start { get; }

    /// <summary>The lag at which the density stops, in seconds.</summary>
    public double End { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Exponent > -1 ? Start : End];

    /// <inheritdoc/>
    public override IReadOnlyList<double> Breaks => [Start, End];

    internal override double Onset => Start;

    internal override double Reach => End;

    /// <inheritdoc/>
    public override double Density(double lag) => lag >= Start && lag < End ? Height(lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) =>
        lag <= Start ? 0
        : lag >= End ? 1
        : Mass(Math.Log(lag / Start)) / _mass;

    /// <inheritdoc/>
    public override double Quantile(double share) =>
        Start * Math.Exp(Exponent == 0 ? share * _mass : -SpecialFunctions.Log1p(-Exponent * share * _mass) / Exponent);

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => lag / (0.9 + (Math.Abs(Exponent) / 3));

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient)
    {
        if (density > 0)
        {
            gradient[0] = integral * (_mean - Mean(Math.Log(lag / Start)));
            (gradient[1], gradient[2]) = (-Form!.Derivatives[1][0] * (1 - integral), Form.Derivatives[2][0] * integral);
        }
    }

    private double Height(double lag) => Math.Pow(lag / Start, -Exponent) / (lag * _mass);

    /// <summary>∫ exp(−a l) from zero to the span.</summary>
    private double Mass(double span) =>
        Exponent * span is var x && Math.Abs(x) < 1e-3
            ? span * (1 - (x / 2 * (1 - (x / 3 * (1 - (x / 4))))))
            : (1 - Math.Exp(-x)) / Exponent;

    /// <summary>The mean of l under that density.</summary>
    private double Mean(double span) =>
        Exponent * span is var x && Math.Abs(x) < 1e-2
            ? span * (0.5 - (x / 12 * (1 - (x * x / 60))))
            : span * ((1 / x) - (1 / (Math.Exp(x) - 1)));
}
