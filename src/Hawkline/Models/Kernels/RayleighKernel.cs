namespace Hawkline.Models.Kernels;

/// <summary>The density u / σ² × exp(−u² / 2σ²), which peaks at its scale σ.</summary>
public sealed class RayleighKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "rayleigh",
        [new("scale", ParameterRole.Duration)],
        values => new RayleighKernel(values[0]),
        (_, at, _) => [at]
    );

    /// <summary>Makes the shape.</summary>
    /// <param name="scale">σ, in seconds, above zero.</param>
    public RayleighKernel(double scale)
        : base(Definition, scale)
    {
        Scale = scale;
        Form = new(-Math.Log(scale), 1, 0, -0.5 / (scale * scale))
        {
            Multiplier = 1 / scale,
            Derivatives =
            [
                [-2 / scale, 0, 0, 1 / (scale * scale * scale), 0],
            ],
        };
    }

    /// <summary>σ, in seconds.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Scale];

    internal override double Reach => 8.6 * Scale;

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 && lag < 5 * Reach ? lag / Scale / Scale * Left(lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => lag > 0 ? 1 - Left(lag) : 0;

    /// <inheritdoc/>
    public override double Quantile(double share) => Scale * Math.Sqrt(-2 * Math.Log(1 - share));

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => 1.3 * Scale;

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient) =>
        gradient[0] = density > 0 ? -lag * density / Scale : 0;

    private double Left(double lag) => Math.Exp(-0.5 * (lag / Scale) * (lag / Scale));
}
