namespace Hawkline.Models.Kernels;

/// <summary>The density β exp(−β u), where β is the decay.</summary>
public sealed class ExpKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "exp",
        [new("decay", ParameterRole.Rate)],
        values => new ExpKernel(values[0]),
        (_, at, _) => [1 / at]
    );

    /// <summary>Makes the shape.</summary>
    /// <param name="decay">Per second, above zero.</param>
    public ExpKernel(double decay)
        : base(Definition, decay) =>
        (Decay, Form) = (
            decay,
            new(Math.Log(decay), 0, -decay, 0)
            {
                Derivatives =
                [
                    [1 / decay, 0, -1, 0, 0],
                ],
            }
        );

    /// <summary>β, per second.</summary>
    public double Decay { get; }

    /// <summary>The mean lag, 1 / β.</summary>
    public override double TimeScale => 1 / Decay;

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [0];

    internal override double Reach => 37 / Decay;

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 ? Decay * Math.Exp(-Decay * lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => lag > 0 ? 1 - Math.Exp(-Decay * lag) : 0;

    /// <inheritdoc/>
    public override double Quantile(double share) => -Math.Log(1 - share) / Decay;

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => (3 / Decay) + (lag / 4);

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient) =>
        gradient[0] = density > 0 ? lag * density / Decay : 0;
}
