using System.Runtime.CompilerServices;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>The values that drawing a child through one term needs, stored together.</summary>
/// <param name="term">The term.</param>
/// <param name="target">The child's type.</param>
/// <param name="bound">The bound on that type's factor.</param>
internal readonly struct OffspringTerm(KernelTerm term, int target, double bound)
{
    private readonly double _delay = term.Delay;

    /// <summary>1 / decay for an exponential, which is too common to pay for a virtual call, and 0 for another shape.</summary>
    private readonly double _meanLag = (term.Shape as ExpKernel)?.TimeScale ?? 0;

    public KernelTerm Term { get; } = term;

    public int Target { get; } = target;

    public double Bound { get; } = bound;

    /// <summary>Draws the time from a parent to its child.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lag(RandomStream random) => _delay + (_meanLag > 0 ? _meanLag * random.NextExponential() : Draw(Term.Shape, random));

    /// <summary>The gamma kernel has no quantile in closed form.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Draw(Kernel shape, RandomStream random) =>
        shape is GammaKernel gamma ? random.NextGamma(gamma.Shape) / gamma.Rate : shape.Quantile(Math.Max(random.NextDouble(), 1e-17));
}
