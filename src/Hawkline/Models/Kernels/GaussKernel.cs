using Hawkline.Text;
using MathNet.Numerics;

namespace Hawkline.Models.Kernels;

/// <summary>A normal density, cut at zero and scaled to integrate to 1.</summary>
public sealed class GaussKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "gauss",
        [new("location", ParameterRole.Lag) { Check = Require.Finite }, new("scale", ParameterRole.Duration)],
        values => new GaussKernel(values[0], values[1]),
        (before, at, after) => [at, 0.3 * (after - before)]
    );

    private const double Scales = 8.5;

    /// <summary>The normal's mass above zero, and the density at zero.</summary>
    private readonly double _kept,
        _first;

    /// <summary>Makes the shape.</summary>
    /// <param name="location">The normal's mean, in seconds.</param>
    /// <param name="scale">Its standard deviation, in seconds, above zero.</param>
    public GaussKernel(double location, double scale)
        : base(Definition, location, scale)
    {
        if (location < -20 * scale)
        {
            throw new InputException($"location is {Words.Exact(location)}, which leaves no mass above 0. Give one within 20 scales of 0.");
        }

        (Location, Scale) = (location, scale);
        _kept = Above(0);
        (double peak, double precision) = (1 / (Constants.Sqrt2Pi * scale * _kept), 1 / (scale * scale));
        _first = peak * Math.Exp(-0.5 * precision * location * location);
        Form = new(Math.Log(peak), 0, 0, -0.5 * precision)
        {
            Centre = location,
            Derivatives =
            [
                [-_first, 0, precision, 0, 0],
                [((_first * location) - 1) / scale, 0, 0, precision / scale, 0],
            ],
        };
    }

    /// <summary>The normal's mean, in seconds.</summary>
    public double Location { get; }

    /// <summary>The normal's standard deviation, in seconds.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Math.Max(0, Location)];

    internal override double Onset => Math.Max(0, Location - (Scales * Scale));

    internal override double Reach => Math.Max(0, Location) + (Scales * Scale);

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 ? Form!.Density(lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => lag > 0 ? 1 - (Above(lag) / _kept) : 0;

    /// <inheritdoc/>
    public override double Quantile(double share) =>
        Math.Max(0, Location + (Constants.Sqrt2 * Scale * SpecialFunctions.ErfcInv(2 * _kept * (1 - share))));

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => 1.5 * Scale / Math.Max(1, -Location / Scale);

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient)
    {
        gradient[0] = (_first * (1 - integral)) - density;
        gradient[1] = -((Location * _first * (1 - integral)) + (density > 0 ? (lag - Location) * density : 0)) / Scale;
    }

    private double Above(double lag) => 0.5 * SpecialFunctions.Erfc((lag - Location) / (Constants.Sqrt2 * Scale));
}
