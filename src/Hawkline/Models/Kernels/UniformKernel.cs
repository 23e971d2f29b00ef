namespace Hawkline.Models.Kernels;

/// <summary>A constant density on [start, start + width).</summary>
/// <param name="start">In seconds, zero or more.</param>
/// <param name="width">In seconds, above zero.</param>
public sealed class UniformKernel(double start, double width) : Kernel(Definition, start, width)
{
    internal static readonly KernelKind Definition = new(
        "uniform",
        [new("start", ParameterRole.Lag) { MovesJump = true }, new("width", ParameterRole.Duration) { MovesJump = true }],
        values => new UniformKernel(values[0], values[1]),
        (before, _, after) => [Math.Max(0, before), after - Math.Max(0, before)]
    )
    {
        Tiles = true,
    };

    /// <summary>The first lag with any density, in seconds.</summary>
    public double Start { get; } = start;

    /// <summary>In seconds.</summary>
    public double Width { get; } = width;

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Start];

    /// <inheritdoc/>
    public override IReadOnlyList<double> Breaks => [Start, Reach];

    internal override double Onset => Start;

    internal override double Reach => Start + Width;

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 && lag >= Start && lag < Reach ? 1 / Width : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => Math.Clamp((lag - Start) / Width, 0, 1);

    /// <inheritdoc/>
    public override double Quantile(double share) => Start + (share * Width);

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => double.PositiveInfinity;

    internal override double Gradient(double lag, Span<double> gradient)
    {
        double density = Density(lag);
        (gradient[0], gradient[1], gradient[2]) = (0, -density / Width, 0);
        return density;
    }

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient) =>
        (gradient[0], gradient[1]) = (-density, -density * integral);
}
