using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.Book;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Grows a <see cref="MarkTree"/>. The values are put in classes at their quantiles, and each split is the one that most raises the
/// classes' multinomial log-likelihood. It is made if it gains more than chance would give the best of so many candidates.
/// </summary>
internal sealed class TreeGrower
{
    private const int Classes = 12,
        Bins = 32,
        SmallestLeaf = 30,
        Deepest = 14,
        QuantileSample = 4096;

    private static readonly int Inputs = MarkContext.Names.Length;

    private readonly double[] _values;
    private readonly byte[] _classes,
        _bins;
    private readonly double[][] _edges;

    /// <summary>n log n, for each count.</summary>
    private readonly double[] _entropies;
    private readonly int[] _histogram = new int[Inputs * Bins * Classes];
    private readonly List<MarkSplit> _splits = [];
    private readonly List<(double Value, double Count)[]> _leaves = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TreeGrower(MarkExamples examples, int inputs)
    {
        _values = examples.Values.ToArray();
        (int rows, var random) = (_values.Length, new RandomStream(seed: 1));
        int[] chosen = [.. Enumerable.Range(0, rows).Where(_ => random.Next(rows) < QuantileSample)];
        double[] cuts = Quantiles(Array.ConvertAll(chosen, row => _values[row]), Classes);
        _classes = Array.ConvertAll(_values, value => (byte)Sorted.CountBelow(cuts, value));
        (_edges, _bins) = (new double[inputs][], new byte[rows * Inputs]);
        ReadOnlySpan<float> contexts = examples.Contexts;
        for (int input = 0; input < inputs; input++)
        {
            double[] sample = new double[chosen.Length];
            for (int at = 0; at < sample.Length; at++)
            {
                sample[at] = contexts[(chosen[at] * Inputs) + input];
            }

            _edges[input] = Quantiles(sample, Bins);
            for (int at = input; at < _bins.Length; at += Inputs)
            {
                _bins[at] = (byte)Sorted.CountBelow(_edges[input], contexts[at]);
            }
        }

        _entropies = [.. Enumerable.Range(0, rows + 1).Select(count => count * Math.Log(Math.Max(1, count)))];
    }

    /// <param name="examples">What was seen.</param>
    /// <param name="inputs">How many of the context's inputs may be asked, from the first.</param>
    public static MarkTree Grow(MarkExamples examples, int inputs)
    {
        var grower = new TreeGrower(examples, inputs);
        grower.Grow([.. Enumerable.Range(0, examples.Values.Length)], depth: 0);
        return new MarkTree(
            [.. grower._splits],
            [.. grower._leaves.Select(leaf => Array.ConvertAll(leaf, each => each.Value))],
            [.. grower._leaves.Select(leaf => Array.ConvertAll(leaf, each => each.Count))]
        );
    }

    /// <summary>The upper edges of all groups but the last. The groups are as even as ties allow, and a common value has its own.</summary>
    private static double[] Quantiles(double[] values, int groups)
    {
        Array.Sort(values);
        List<double> edges = [];
        for (int start = 0; edges.Count < groups - 1 && start < values.Length;)
        {
            double edge = values[start + ((values.Length - start - 1) / (groups - edges.Count))];
            (int first, int end) = (Sorted.CountBelow(values, edge), Sorted.CountBelow(values, Math.BitIncrement(edge)));
            start = first > start && end - first > first - start ? first : end;
            if (start < values.Length)
            {
                edges.Add(values[start - 1]);
            }
        }

        return [.. edges];
    }

    /// <summary>Makes the node of these rows, and gives its index as a child.</summary>
    private int Grow(Span<int> rows, int depth)
    {
        if (depth == Deepest || rows.Length < 2 * SmallestLeaf || BestSplit(rows) is not var (input, bin))
        {
            _leaves.Add([.. rows.ToArray().CountBy(row => _values[row]).Select(each => (each.Key, (double)each.Value)).Order()]);
            return ~(_leaves.Count - 1);
        }

        (int low, int node) = (0, _splits.Count);
        for (int at = 0; at < rows.Length; at++)
        {
            if (_bins[(rows[at] * Inputs) + input] <= bin)
            {
                (rows[low], rows[at]) = (rows[at], rows[low]);
                low++;
            }
        }

        _splits.Add(default);
        var split = new MarkSplit(input, (float)_edges[input][bin], Grow(rows[..low], depth + 1), Grow(rows[low..], depth + 1));
        _splits[node] = split;
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Input, int Bin)? BestSplit(ReadOnlySpan<int> rows)
    {
        Span<int> all = stackalloc int[Classes],
            low = stackalloc int[Classes];
        Array.Clear(_histogram);
        foreach (int row in rows)
        {
            all[_classes[row]]++;
            for (int input = 0; input < _edges.Length; input++)
            {
                _histogram[(((input * Bins) + _bins[(row * Inputs) + input]) * Classes) + _classes[row]]++;
            }
        }

        // Half a chi-squared of k degrees of freedom passes k + 6 with a chance of about one in a thousand.
        (double best, (int, int)? split) = (Classes - all.Count(0) + 5 - _entropies[rows.Length], null);
        foreach (int count in all)
        {
            best += _entropies[count];
        }

        for (int input = 0; input < _edges.Length; input++)
        {
            low.Clear();
            for (int bin = 0, below = 0; bin < _edges[input].Length; bin++)
            {
                double likelihood = 0;
                for (int each = 0; each < Classes; each++)
                {
                    int count = _histogram[(((input * Bins) + bin) * Classes) + each];
                    (low[each], below) = (low[each] + count, below + count);
                    likelihood += _entropies[low[each]] + _entropies[all[each] - low[each]];
                }

                likelihood -= _entropies[below] + _entropies[rows.Length - below];
                if (likelihood > best && below >= SmallestLeaf && rows.Length - below >= SmallestLeaf)
                {
                    (best, split) = (likelihood, (input, bin));
                }
            }
        }

        return split;
    }
}
