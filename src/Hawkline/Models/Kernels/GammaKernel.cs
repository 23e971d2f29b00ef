using Hawkline.Text;
using MathNet.Numerics;

namespace Hawkline.Models.Kernels;

/// <summary>The density β^k u^(k−1) exp(−β u) / Γ(k), where k is the shape and β the rate. Below shape 1 it is unbounded at zero.</summary>
public sealed class GammaKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "gamma",
        [new("shape", ParameterRole.Positive) { Check = CheckShape }, new("rate", ParameterRole.Rate)],
        values => new GammaKernel(values[0], values[1]),
        (before, at, after) => WithMean(at, Math.Clamp(Math.Pow(at / (0.3 * (after - before)), 2), 1, 1e4))
    );

    /// <summary>Makes the shape.</summary>
    /// <param name="shape">k, from 0.001 to a million.</param>
    /// <param name="rate">β, per second, above zero.</param>
    public GammaKernel(double shape, double rate)
        : base(Definition, shape, rate)
    {
        (Shape, Rate, Reach) = (shape, rate, (shape + (8.6 * Math.Sqrt(shape)) + 37) / rate);
        Form = new(Math.Log(rate) - SpecialFunctions.GammaLn(shape), shape - 1, -rate, 0)
        {
            Multiplier = rate,
            HasLog = true,
            Derivatives =
            [
                [-SpecialFunctions.DiGamma(shape), 1, 0, 0, 0],
                [shape / rate, 0, -1, 0, 0],
            ],
        };
    }

    /// <summary>k.</summary>
    public double Shape { get; }

    /// <summary>β, per second.</summary>
    public double Rate { get; }

    /// <summary>The mean lag, k / β.</summary>
    public override double TimeScale => Shape / Rate;

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Math.Max(0, Shape - 1) / Rate];

    internal override double Onset => Math.Max(0, Shape - (8.6 * Math.Sqrt(Shape))) / Rate;

    internal override double Reach { get; }

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 && lag < 1e6 * Reach ? Form!.Density(lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => Share(Shape, lag);

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) =>
        Math.Min(double.IsInteger(Shape) && Shape < 4 ? double.MaxValue : lag / (1 + Math.Sqrt(Shape)), (2 + Math.Sqrt(Shape)) / Rate);

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient)
    {
        double step = 1e-4 * Math.Min(Shape, Math.Sqrt(Shape));
        gradient[0] = (Share(Shape + step, lag) - Share(Shape - step, lag)) / (2 * step);
        gradient[1] = density > 0 ? lag * density / Rate : 0;
    }

    private static double[] WithMean(double mean, double shape) => [shape, shape / mean];

    private static double CheckShape(string name, double value) =>
        value is >= 1e-3 and <= 1e6 ? value : throw new InputException($"{name} is {Words.Exact(value)}. Give a number from 0.001 to 1e6.");

    /// <summary>Near zero the library rounds to 0, where a small shape still has mass.</summary>
    private double Share(double shape, double lag) =>
        lag <= 0 ? 0
        : lag > 2 * Reach ? 1
        : Rate * lag < 1e-12 ? Math.Exp((shape * Math.Log(Rate * lag)) - SpecialFunctions.GammaLn(shape + 1))
        : SpecialFunctions.GammaLowerRegularized(shape, Rate * lag);
}
