using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>A kernel term during one step, with accumulators for its gradient.</summary>
internal sealed class Component(Kernel shape, double delay, double weight, RandomStream random)
{
    private KernelDraws? _draws;

    public Kernel Shape => shape;

    public double Delay => delay;

    public double Weight => weight;

    /// <summary>The first and last lag with any mass.</summary>
    public double Low { get; } = delay + shape.Onset;

    public double High { get; } = delay + shape.Reach;

    /// <summary>Its place among all the target's components.</summary>
    public int Index { get; init; }

    /// <summary>About 1 / √(the objective's curvature in its weight).</summary>
    public double Unit { get; init; }

    /// <summary>Whether the derivatives in its shape are wanted.</summary>
    public bool Moves { get; init; }

    public double WeightDerivative { get; set; }

    /// <summary>One for each of the shape's parameters, and a spare one.</summary>
    public double[] ShapeGradient { get; } = new double[shape.Values.Count + 1];

    /// <summary>Room for one gradient of the shape.</summary>
    public double[] Scratch { get; } = new double[shape.Values.Count + 1];

    public KernelDraws Draws => _draws ??= new KernelDraws(shape, random);

    /// <summary>Adds a multiple of <see cref="Scratch"/> to <see cref="ShapeGradient"/>.</summary>
    public void AddScratch(double scale)
    {
        for (int at = 0; at < Scratch.Length - 1; at++)
        {
            ShapeGradient[at] += scale * Scratch[at];
        }
    }
}
