namespace Hawkline.Models.Kernels;

/// <summary>One term of a kernel: each event of the source type adds weight × density(lag − delay) to the target's intensity.</summary>
/// <param name="source">The type whose events excite.</param>
/// <param name="weight">The mean number of direct offspring where the factor and the impact are 1. Under a link it may be negative.</param>
/// <param name="shape">The density.</param>
/// <param name="state">If given, only events that leave the process in this state excite.</param>
/// <param name="delay">The seconds by which the density is shifted to later lags. Zero or more.</param>
public sealed class KernelTerm(string source, double weight, Kernel shape, string? state = null, double delay = 0) : ModelPart
{
    /// <summary>The type whose events excite.</summary>
    public string Source { get; } = source ?? throw new ArgumentNullException(nameof(source));

    /// <summary>The mean number of direct offspring where the factor and the impact are 1.</summary>
    public double Weight { get; } = Require.Finite(nameof(weight), weight);

    /// <summary>The density.</summary>
    public Kernel Shape { get; } = shape ?? throw new ArgumentNullException(nameof(shape));

    /// <summary>The state just after the source event, or null for every state.</summary>
    public string? State { get; } = state;

    /// <summary>The seconds by which the density is shifted to later lags.</summary>
    public double Delay { get; } = Require.NotNegative(nameof(delay), delay);

    /// <summary>The weight, the shape's parameters, and last the delay, even where it is zero.</summary>
    internal override IReadOnlyList<string> ParameterNames => ["weight", .. Shape.Family.Parameters.Select(each => each.Name), "delay"];

    internal override IReadOnlyList<double> ParameterValues => [Weight, .. Shape.Values, Delay];

    /// <summary>Whether it adds anything to the intensity. Loops skip a term that does not.</summary>
    internal bool IsActive => Weight != 0;

    /// <summary>Whether it is an exponential with no delay, which one recursion carries.</summary>
    internal bool IsPlainExponential => Shape is ExpKernel && Delay == 0;

    /// <summary>What one event of impact 1 adds to the intensity at this lag, where the factor is 1.</summary>
    public double At(double lag) => Weight * Shape.Density(lag - Delay);

    /// <summary>Its integral up to this lag, which rises to the weight.</summary>
    public double NormUpTo(double lag) => Weight * Shape.Integral(lag - Delay);

    internal override ModelPart Rebuilt(double[] values) =>
        new KernelTerm(
            Source,
            values[0],
            Shape.Values.SequenceEqual(values[1..^1]) ? Shape : Shape.Family.Create(values[1..^1]),
            State,
            values[^1]
        );
}
