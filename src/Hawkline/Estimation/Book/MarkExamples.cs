using System.Runtime.InteropServices;
using Hawkline.Books;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Book;

/// <summary>The observed values of one mark, with their contexts. Of very many it keeps a uniform sample, by reservoir sampling.</summary>
internal sealed class MarkExamples
{
    private const int Most = 150_000;

    private readonly List<float> _contexts = [];
    private readonly List<double> _values = [];
    private readonly RandomStream _random = new(seed: 1);
    private long _seen;

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    /// <summary>The contexts, one after another.</summary>
    public ReadOnlySpan<float> Contexts => CollectionsMarshal.AsSpan(_contexts);

    public void Add(MarkContext context, double value)
    {
        if (++_seen <= Most)
        {
            _contexts.AddRange(context.Values);
            _values.Add(value);
        }
        else if (_random.NextDouble() * _seen is < Most and double place)
        {
            context.Values.CopyTo(CollectionsMarshal.AsSpan(_contexts)[((int)place * context.Values.Length)..]);
            _values[(int)place] = value;
        }
    }
}
