using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>One source type's impact, and its derivatives, at the events that a step has drawn from one episode.</summary>
internal sealed class MarkSample(Impact impact, EventSeries episode)
{
    private readonly List<int> _rows = [];
    private double[] _values = [];
    private double[][] _derivatives = [];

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
            _derivatives = [.. impact.ParameterValues.Select(_ => new double[_rows.Count])];
            _values = impact.Of(episode, CollectionsMarshal.AsSpan(_rows), _derivatives);
        }

        return _values[place];
    }

    /// <summary>Adds the gradient in the impact's parameters, by the chain rule from a derivative in the impact at one place.</summary>
    public void AddDerivative(int place, double derivative, Span<double> gradient)
    {
        for (int at = 0; at < _derivatives.Length; at++)
        {
            gradient[at] += derivative * _derivatives[at][place];
        }
    }
}
