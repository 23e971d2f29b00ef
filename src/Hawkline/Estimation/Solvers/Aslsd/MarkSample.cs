using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>One source type's impact at the events that a step has drawn from one episode, and the objective's slope in each.</summary>
internal sealed class MarkSample(Impact impact, EventSeries episode)
{
    private readonly List<int> _rows = [];
    private double[] _values = [];
    private double[][] _slopes = [];

    /// <summary>Asks for a row's impact, and returns its place.</summary>
    public int Add(int row)
    {
        _rows.Add(row);
        return _rows.Count - 1;
    }

    /// <summary>The impact at a place. All are worked out together, once the last has been asked for.</summary>
    public double At(int place)
    {
        if (_values.Length == 0)
        {
            _slopes = [.. impact.ParameterValues.Select(_ => new double[_rows.Count])];
            _values = impact.Of(episode, CollectionsMarshal.AsSpan(_rows), _slopes);
        }

        return _values[place];
    }

    /// <summary>Turns a slope in the impact at a place into slopes in its parameters, and adds them.</summary>
    public void AddSlope(int place, double slope, Span<double> gradient)
    {
        for (int at = 0; at < _slopes.Length; at++)
        {
            gradient[at] += slope * _slopes[at][place];
        }
    }
}
