using Hawkline.Models.Overlaps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>The overlap of one fixed shape with a baseline's basis: the integrals of its density times the wave.</summary>
internal sealed class ShapeWaves
{
    private readonly KernelMesh _mesh;
    private readonly double _delay;
    private readonly BaselineBasis _basis;
    private readonly double[] _edges = [];

    /// <summary>The integral from each edge on.</summary>
    private readonly Wave[] _tails = [];

    /// <param name="mesh">The shape.</param>
    /// <param name="delay">Its delay.</param>
    /// <param name="basis">The baseline's functions.</param>
    /// <param name="longest">The longest lag in any window. A heavy tail has no mean, so its integrals against a line end there.</param>
    public ShapeWaves(KernelMesh mesh, double delay, BaselineBasis basis, double longest)
    {
        (_mesh, _delay, _basis) = (mesh, delay, basis);
        if (!basis.IsSmooth)
        {
            return;
        }

        List<double> edges = [mesh.Edges[0]];
        foreach (double edge in mesh.Edges)
        {
            while (edges[^1] < Math.Min(edge, longest))
            {
                edges.Add(Math.Min(Math.Min(edge, longest), edges[^1] + SmoothWidth));
            }
        }

        (_edges, _tails) = ([.. edges], new Wave[edges.Count]);
        for (int at = edges.Count - 2; at >= 0; at--)
        {
            _tails[at] = _tails[at + 1] + Between(edges[at], edges[at + 1]);
        }
    }

    /// <summary>The longest span over which the wave is a polynomial.</summary>
    public double SmoothWidth => 2 / Math.Abs(_basis.Frequency);

    /// <summary>The integral from now on of the density of an event this long ago, times the wave with its time counted from now.</summary>
    public Wave After(double lag)
    {
        lag -= _delay;
        if (!_basis.IsSmooth)
        {
            return new Wave(1 - _mesh.Shape.Integral(lag), 0, 0);
        }

        int next = Sorted.CountBelow(_edges, lag);
        return next == _edges.Length
            ? default
            : Wave.At(_basis.Frequency, -lag) * (_tails[next] + (next > 0 ? Between(lag, _edges[next]) : default));
    }

    private Wave Between(double from, double to)
    {
        Wave sum = default;
        foreach ((double lag, double weight) in KernelMesh.Points(from, to))
        {
            sum += weight * _mesh.Shape.Density(lag) * Wave.At(_basis.Frequency, lag);
        }

        return sum;
    }
}
