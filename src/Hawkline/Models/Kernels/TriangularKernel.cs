namespace Hawkline.Models.Kernels;

/// <summary>A density that rises in a straight line from its start to its peak, and falls in another to zero.</summary>
public sealed class TriangularKernel : Kernel
{
    internal static readonly KernelKind Definition = new(
        "triangular",
        [
            new("start", ParameterRole.Lag),
            new("rise", ParameterRole.Duration) { Check = Require.NotNegative },
            new("fall", ParameterRole.Duration) { Check = Require.NotNegative },
        ],
        values => new TriangularKernel(values[0], values[1], values[2]),
        (before, at, after) => [Math.Max(0, before), at - Math.Max(0, before), after - at]
    );

    private readonly double _base;

    /// <summary>Makes the shape. One of the rise and the fall may be zero.</summary>
    /// <param name="start">In seconds, zero or more.</param>
    /// <param name="rise">The seconds from the start to the peak.</param>
    /// <param name="fall">The seconds from the peak to the end.</param>
    public TriangularKernel(double start, double rise, double fall)
        : base(Definition, start, rise, fall) =>
        (Start, Rise, Fall, _base) = (start, rise, fall, Require.Positive("rise + fall", rise + fall));

    /// <summary>The first lag with any density, in seconds.</summary>
    public double Start { get; }

    /// <summary>The seconds from the start to the peak.</summary>
    public double Rise { get; }

    /// <summary>The seconds from the peak to the end.</summary>
    public double Fall { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Modes => [Start + Rise];

    /// <inheritdoc/>
    public override IReadOnlyList<double> Breaks => [Start, Start + Rise, Reach];

    internal override double Onset => Start;

    internal override double Reach => Start + Rise + Fall;

    /// <inheritdoc/>
    public override double Density(double lag) =>
        lag <= Start || lag >= Reach ? 0 : 2 / _base * (lag < Start + Rise ? (lag - Start) / Rise : (Reach - lag) / Fall);

    /// <inheritdoc/>
    public override double Integral(double lag) =>
        lag <= Start ? 0
        : lag >= Reach ? 1
        : lag < Start + Rise ? (lag - Start) * Density(lag) / 2
        : 1 - ((Reach - lag) * Density(lag) / 2);

    /// <inheritdoc/>
    public override double Quantile(double share) =>
        share * _base < Rise ? Start + Math.Sqrt(share * _base * Rise) : Reach - Math.Sqrt((1 - share) * _base * Fall);

    /// <inheritdoc/>
    public override double SmoothWidth(double lag) => double.PositiveInfinity;

    internal override double Gradient(double lag, Span<double> gradient)
    {
        (double density, bool rising) = (Density(lag), lag < Start + Rise);
        double slope = density > 0 ? 2 / _base / (rising ? Rise : -Fall) : 0,
            shared = -density / _base;
        (gradient[0], gradient[3]) = (-slope, slope);
        (gradient[1], gradient[2]) =
            density == 0 ? (0, 0)
            : rising ? (shared - (density / Rise), shared)
            : (shared - slope, shared - slope - (density / Fall));
        return density;
    }

    private protected override void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient)
    {
        double left = 1 - integral;
        (gradient[0], gradient[1], gradient[2]) =
            density == 0 ? (0, 0, 0)
            : lag < Start + Rise ? (-density, -(integral / _base) - (integral / Rise), -integral / _base)
            : (-density, (left / _base) - density, (left / _base) + (left / Fall) - density);
    }
}
