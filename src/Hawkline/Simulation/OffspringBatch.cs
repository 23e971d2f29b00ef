using System.Runtime.InteropServices;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>The children that one event has through one term in one span of time, which is given by the term's mass.</summary>
/// <param name="Term">The term.</param>
/// <param name="Target">The children's type.</param>
/// <param name="Time">The parent's time.</param>
/// <param name="Parent">The parent's number.</param>
/// <param name="Scale">The term's weight × the parent's impact.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct OffspringBatch(KernelTerm Term, int Target, double Time, long Parent, double Scale)
{
    /// <summary>The density's mass before the span.</summary>
    public double Low { get; init; }

    /// <summary>The density's mass before the span's end.</summary>
    public double High { get; init; }

    /// <summary>The most that the target's factor can be in the span.</summary>
    public double Bound { get; init; }

    /// <summary>The mean number of children, before thinning by factor / bound.</summary>
    public double Mean => Scale * Bound * (High - Low);

    public double MassBefore(double time) => Term.Shape.Integral(time - Time - Term.Delay);

    /// <summary>Puts one of its children in the queue.</summary>
    public void Draw(RandomStream random, int generation, ChildQueue queue)
    {
        double mass = Math.Clamp(Low + (random.NextDouble() * (High - Low)), 1e-300, Math.BitDecrement(1.0));
        queue.Add(Time + Term.Delay + Term.Shape.Quantile(mass), Parent, Bound, generation, Target);
    }
}
