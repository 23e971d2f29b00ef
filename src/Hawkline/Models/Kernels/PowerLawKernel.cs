namespace Hawkline.Models.Kernels;

/// <summary>The density a b (1 + b u)^(−1−a), where a is the exponent and b the rate.</summary>
public sealed class PowerLawKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "powerlaw",
        [new("exponent", ParameterRole.Positive), new("rate", ParameterRole.Rate)],
        values => new PowerLawKernel(values[0], values[1]),
        (_, at, _) => [1, 1 / at]
    );

    /// <summary>Makes the shape.</summary>
    /// <param name="exponent">a, above zero.</param>
    /// <param name="rate">b, per second, above zero.</param>
    public PowerLawKernel(double exponent, double rate)
        : base(Definition, exponent, rate)
    {
        (Exponent, Rate) = (exponent, rate);
        Form = new(Math.Log(exponent * rate), -1 - exponent, 0, 0)
        {
            Offset = 1,
            Multiplier = rate,
            Derivatives =
            [
                [1 / exponent, -1, 0, 0, 0],
                [-exponent / rate, 0, 0, 0, (1 + exponent) / rate],
            ],
        };
    }

    /// <summary>a.</summary>
    public double Exponent { get; }

    /// <summary>b, per second.</summary>
    public double Rate { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [0];

    internal override double Reach => (Math.Pow(LostMass, -1 / Exponent) - 1) / Rate;

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 ? Exponent * Rate * Math.Pow(1 + (Rate * lag), -1 - Exponent) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => lag > 0 ? 1 - Math.Pow(1 + (Rate * lag), -Exponent) : 0;

    /// <inheritdoc/>
    public override double Quantile(double share) => (Math.Pow(1 - share, -1 / Exponent) - 1) / Rate;

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => (lag + (1 / Rate)) / (0.9 + (Exponent / 3));

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient) =>
        (gradient[0], gradient[1]) = density > 0 ? ((1 - integral) * Math.Log(1 + (Rate * lag)), lag * density / Rate) : (0, 0);
}
