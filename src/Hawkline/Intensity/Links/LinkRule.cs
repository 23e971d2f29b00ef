using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Links;

/// <summary>
/// The rule that integrates link(x) over a <see cref="PredictorPiece"/>. It cuts the span where x crosses zero, or for a softplus,
/// ±<see cref="Reach"/> scales. Above the cut the link is x itself, and below it is zero, so both are exact. In between, a softplus takes
/// Gauss-Legendre panels, whose error is below about 1e-8 of its scale. It is not safe for several threads.
/// </summary>
internal sealed class LinkRule(Link link)
{
    /// <summary>This many scales from zero, a softplus is within 3e-10 scales of a relu.</summary>
    public const double Reach = 22;

    public const int PanelNodes = 8;

    private static readonly (double Node, double Weight)[] Panel = Quadrature.GaussLegendre(PanelNodes);

    private readonly List<double> _upper = [],
        _lower = [];
    private readonly double[] _points = new double[PanelNodes],
        _values = new double[PanelNodes];

    /// <summary>Above this value of x, the link is x.</summary>
    public double Threshold { get; } = Reach * link.Scale;

    /// <summary>The intervals in which the link is x.</summary>
    public List<(double From, double To)> Linear { get; } = [];

    /// <summary>The intervals in which it is zero.</summary>
    public List<(double From, double To)> Zero { get; } = [];

    /// <summary>For a relu, the roots of x.</summary>
    public List<double> Roots { get; } = [];

    /// <summary>The nodes of the quadrature over the rest of the span, panel by panel.</summary>
    public List<double> Nodes { get; } = [];

    /// <summary>The weight of each node.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>x at each node.</summary>
    public List<double> Predictors { get; } = [];

    /// <summary>∫ link(x) over a piece.</summary>
    public double Integral(PredictorPiece piece)
    {
        Cut(piece);
        double sum = OverNodes().Plain;
        foreach ((double from, double to) in Linear)
        {
            sum += Math.Max(0, piece.Integral(from, to));
        }

        return sum;
    }

    /// <summary>The quadrature's part of ∫ link(x) and of ∫ link(x)².</summary>
    public (double Plain, double Square) OverNodes()
    {
        (double plain, double square) = (0, 0);
        for (int node = 0; node < Nodes.Count; node++)
        {
            double rate = link.Apply(Predictors[node]);
            (plain, square) = (plain + (Weights[node] * rate), square + (Weights[node] * rate * rate));
        }

        return (plain, square);
    }

    /// <summary>Fills the lists for a piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(PredictorPiece piece)
    {
        Linear.Clear();
        Zero.Clear();
        Roots.Clear();
        Nodes.Clear();
        Weights.Clear();
        Predictors.Clear();
        (bool isSmooth, bool belowUpper) = (link.Scale > 0, piece.Crossings(Threshold, link.Scale > 0 ? _upper : Roots));
        _lower.Clear();
        bool belowLower = isSmooth && (belowUpper || _upper.Count > 0) && piece.Crossings(-Threshold, _lower);
        List<double> uppers = isSmooth ? _upper : Roots;
        for ((int upper, int lower, double from) = (0, 0, 0); from < piece.Length;)
        {
            double nextUpper = upper < uppers.Count ? uppers[upper] : piece.Length,
                to = Math.Min(nextUpper, lower < _lower.Count ? _lower[lower] : piece.Length);
            if (belowUpper && isSmooth && !belowLower)
            {
                AddPanels(piece, from, to);
            }
            else if (to > from)
            {
                (belowUpper ? Zero : Linear).Add((from, to));
            }

            (upper, belowUpper, lower, belowLower) =
                to == nextUpper ? (upper + 1, !belowUpper, lower, belowLower) : (upper, belowUpper, lower + 1, !belowLower);
            from = to;
        }
    }

    /// <summary>
    /// A softplus is singular where x is iπ scales. To keep that far from a panel, x may vary over it by four scales, and by 1.5 more for
    /// each scale that it stays away from zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanels(PredictorPiece piece, double from, double to)
    {
        for (double start = from, longest = to - from; start < to;)
        {
            double width = Math.Min(Math.Min(longest, to - start), piece.SmoothWidth(start, link.Scale));
            for (int node = 0; node < PanelNodes; node++)
            {
                _points[node] = start + (width * Panel[node].Node);
            }

            piece.Values(_points, _values);
            (double low, double high) = (_values[0], _values[0]);
            foreach (double value in _values)
            {
                (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }

            if (high - low > (4 * link.Scale) + (1.5 * Math.Max(0, Math.Max(low, -high))) && width > 1e-9 * (to - from))
            {
                longest = width / 2;
                continue;
            }

            for (int node = 0; node < PanelNodes; node++)
            {
                Nodes.Add(_points[node]);
                Weights.Add(width * Panel[node].Weight);
                Predictors.Add(_values[node]);
            }

            (start, longest) = (width == to - start ? to : Math.Max(start + width, Math.BitIncrement(start)), 8 * width);
        }
    }
}
