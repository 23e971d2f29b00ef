using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>What follows from a branching matrix G, whose entries may be negative, and the mean rates Λ.</summary>
internal sealed record Offspring(Matrix<double> Branching, double[] Mean)
{
    /// <summary>Ψ = (I − G)⁻¹ − I: all the descendants of one event.</summary>
    public Matrix<double> Descendants { get; } = Reach(Branching) - Matrix<double>.Build.DenseIdentity(Mean.Length);

    /// <summary>μ = (I − G) Λ.</summary>
    public double[] Baseline { get; init; } = BaselineFor(Branching, Mean);

    /// <summary>Whether G and all that follows from it are numbers.</summary>
    public bool IsFinite => Branching.ForAll(double.IsFinite) && Descendants.ForAll(double.IsFinite) && Baseline.All(double.IsFinite);

    /// <summary>R = (I − G)⁻¹.</summary>
    public static Matrix<double> Reach(Matrix<double> branching) =>
        (Matrix<double>.Build.DenseIdentity(branching.RowCount) - branching).Inverse();

    public static double[] BaselineFor(Matrix<double> branching, double[] mean) =>
        [.. mean.Select((rate, type) => rate - Spans.Dot(mean, branching.Row(type).AsArray()))];

    /// <summary>Infinite if an entry is not a number, or is too large to compute with.</summary>
    public static double SpectralRadius(Matrix<double> branching) => Perron.SpectralRadius(branching);

    /// <summary>The share of these types' events that have no parent.</summary>
    public double ExogenousShare(int[] types) => types.Sum(type => Baseline[type]) / types.Sum(type => Mean[type]);

    /// <summary>
    /// The share of these types' events that descend from an exogenous event of the ancestors' types: (19) of Achab et al.
    /// </summary>
    public double AncestorShare(int[] types, int[] ancestors) =>
        types.Sum(type => ancestors.Sum(ancestor => Descendants[type, ancestor] * Baseline[ancestor])) / types.Sum(type => Mean[type]);
}
