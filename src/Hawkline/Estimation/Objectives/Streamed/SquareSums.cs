using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>
/// The loss (6) of Mucciante and Sancetta as a quadratic in the baseline and the weights, for a given factor g and given decays:
/// T Q = x′ G x − 2 x′ r, with G = ∫ g² φ φ′ and r = Σ g φ over the events. φ is 1 and then each term's kernel sum.
/// Matrices are whole, row by row, and derivatives are in the log-decays.
/// </summary>
internal sealed class SquareSums(int terms)
{
    public int Size { get; } = terms + 1;

    public double[] Gram { get; } = new double[(terms + 1) * (terms + 1)];

    /// <summary>With the row's φ differentiated once.</summary>
    public double[] GramFirst { get; } = new double[(terms + 1) * (terms + 1)];

    /// <summary>With the row's φ differentiated twice.</summary>
    public double[] GramSecond { get; } = new double[(terms + 1) * (terms + 1)];

    /// <summary>With both differentiated once.</summary>
    public double[] GramMixed { get; } = new double[(terms + 1) * (terms + 1)];

    public double[] AtEvents { get; } = new double[terms + 1];

    public double[] AtEventsFirst { get; } = new double[terms + 1];

    public double[] AtEventsSecond { get; } = new double[terms + 1];

    /// <summary>∫ λ² − 2 Σ λ.</summary>
    public double Loss(HawkesTerm hawkes)
    {
        double[] x = [hawkes.Baseline, .. hawkes.Weights];
        return x.Select((value, row) => value * (Row(Gram, row, x) - (2 * AtEvents[row]))).Sum();
    }

    public double Row(double[] matrix, int row, ReadOnlySpan<double> x) => Spans.Dot(matrix.AsSpan(row * Size, Size), x);
}
