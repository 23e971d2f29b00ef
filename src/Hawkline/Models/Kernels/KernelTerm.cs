namespace Hawkline.Models.Kernels;

/// <summary>One term of a kernel: each event of the source type adds weight × density to the target's intensity.</summary>
/// <param name="source">The type whose events excite.</param>
/// <param name="weight">The mean number of direct offspring where the factor is 1. Zero or more.</param>
/// <param name="shape">The density.</param>
/// <param name="state">If given, only events that leave the process in this state excite.</param>
public sealed class KernelTerm(string source, double weight, Kernel shape, string? state = null)
{
    /// <summary>The type whose events excite.</summary>
    public string Source { get; } = source ?? throw new ArgumentNullException(nameof(source));

    /// <summary>The mean number of direct offspring where the factor is 1.</summary>
    public double Weight { get; } = Require.NotNegative(nameof(weight), weight);

    /// <summary>The density.</summary>
    public Kernel Shape { get; } = shape ?? throw new ArgumentNullException(nameof(shape));

    /// <summary>The state just after the source event, or null for every state.</summary>
    public string? State { get; } = state;
}
