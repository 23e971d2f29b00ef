using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Links;

/// <summary>
/// A smooth predictor of any kernels, as the polynomial through its values at the Chebyshev nodes of a span. It is held in powers of
/// z = 2 u / Length − 1, which lies in [−1, 1]. It is not safe for several threads.
/// </summary>
internal sealed class PolynomialPiece : PredictorPiece
{
    public const int Nodes = 12;

    private static readonly Chebyshev Interpolation = new(Nodes);
    private static readonly double[][] Lagrange = Interpolation.Polynomials();
    private static readonly (double Node, double Weight)[] Rule = Quadrature.GaussLegendre(Nodes);

    private readonly double[] _powers = new double[Nodes];

    /// <summary>The coefficients of the function of each order.</summary>
    private readonly double[][] _orders = [.. Enumerable.Range(0, Nodes).Select(order => new double[Nodes - order])];

    /// <summary>Where a node lies, as a share of the span.</summary>
    public static double Node(int node) => (1 + Interpolation.Nodes[node]) / 2;

    /// <param name="values">x at each node.</param>
    /// <param name="length">The span.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<double> values, double length)
    {
        // Differences from one node keep a constant exact.
        Array.Clear(_powers);
        (_powers[0], Length) = (values[0], length);
        for (int node = 1; node < Nodes; node++)
        {
            Spans.AddScaled(_powers, values[node] - values[0], Lagrange[node]);
        }
    }

    public override (double Value, double Slope) At(double u) => Horner(_powers, u);

    public override void Values(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int at = 0; at < points.Length; at++)
        {
            values[at] = At(points[at]).Value;
        }
    }

    public override double Integral(double from, double to) => Integrate(from, to).Plain;

    public override double SquareIntegral(double from, double to) => Integrate(from, to).Square;

    /// <summary>The whole span if x is nearly a straight line on that scale.</summary>
    public override double SmoothWidth(double u, double scale) => SizeFrom(_powers, 2) < 0.05 * scale ? Length : Length / 3;

    protected override double Subtract(double level)
    {
        _powers.CopyTo(_orders[0], 0);
        _orders[0][0] -= level;
        return Horner(_orders[0], 0).Value;
    }

    protected override int MostRoots(int order) => SizeFrom(_orders[order], 1) > Math.Abs(_orders[order][0]) ? Nodes - 1 - order : 0;

    protected override void Differentiate(int order)
    {
        for (int power = 1; power < Nodes - order; power++)
        {
            _orders[order + 1][power - 1] = power * _orders[order][power];
        }
    }

    protected override (double Value, double Step) Evaluate(int order, double u)
    {
        (double value, double slope) = Horner(_orders[order], u);
        return (value, -value / slope);
    }

    /// <summary>A bound on the terms from one power up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SizeFrom(double[] powers, int first)
    {
        double sum = 0;
        for (int power = first; power < powers.Length; power++)
        {
            sum += Math.Abs(powers[power]);
        }

        return sum;
    }

    private (double Plain, double Square) Integrate(double from, double to)
    {
        (double plain, double square) = (0, 0);
        foreach ((double node, double weight) in Rule)
        {
            double value = At(from + ((to - from) * node)).Value;
            (plain, square) = (plain + (weight * value), square + (weight * value * value));
        }

        return ((to - from) * plain, (to - from) * square);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, double Slope) Horner(double[] powers, double u)
    {
        (double z, double value, double slope) = ((2 * u / Length) - 1, 0, 0);
        for (int power = powers.Length - 1; power >= 0; power--)
        {
            (value, slope) = ((value * z) + powers[power], (slope * z) + value);
        }

        return (value, 2 * slope / Length);
    }
}
