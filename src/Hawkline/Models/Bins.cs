using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>A value for each bin [low, high) of a number. The first and the last bin have no outer end.</summary>
public sealed class Bins
{
    private readonly double[] _edges,
        _values;

    /// <summary>Makes the bins.</summary>
    /// <param name="edges">The inner edges, rising.</param>
    /// <param name="values">Zero or more each: one more than there are edges.</param>
    public Bins(IEnumerable<double> edges, IEnumerable<double> values)
        : this(edges, values, "value") { }

    internal Bins(IEnumerable<double> edges, IEnumerable<double> values, string noun)
    {
        _edges = [.. edges.Select(edge => Require.Finite("an edge", edge))];
        _values = [.. values.Select(value => Require.NotNegative($"a {noun}", value))];
        (Edges, Values) = (Array.AsReadOnly(_edges), Array.AsReadOnly(_values));
        if (_values.Length != _edges.Length + 1)
        {
            throw new InputException(
                $"there are {Words.Count(_edges.Length, "edge")} and {Words.Count(_values.Length, noun)}. "
                    + $"Give only the inner edges, and one more {noun} than edges."
            );
        }

        if (_edges.Skip(1).Where((edge, before) => edge <= _edges[before]).Any())
        {
            throw new InputException("the edges do not rise. Put them in rising order, with none repeated.");
        }
    }

    /// <summary>The inner edges.</summary>
    public IReadOnlyList<double> Edges { get; }

    /// <summary>The value in each bin.</summary>
    public IReadOnlyList<double> Values { get; }

    internal int IndexOf(double number) => Sorted.CountBelow(_edges, Math.BitIncrement(number));

    internal double At(double number) => _values[IndexOf(number)];

    /// <summary>The parameter names <c>name[0]</c>, <c>name[1]</c> and so on.</summary>
    internal IEnumerable<string> Names(string name) => _values.Select((_, bin) => $"{name}[{Words.Exact(bin)}]");
}
