using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Hawkline.Books;
using Hawkline.Text;

namespace Hawkline.Models.Book;

/// <summary>
/// The distribution of a mark given its <see cref="MarkContext"/>: a decision tree, whose leaves hold the values that were seen there.
/// </summary>
/// <param name="splits">The root first, and each split before its children. With none, there is one leaf.</param>
/// <param name="values">For each leaf, rising.</param>
/// <param name="counts">How often each was seen.</param>
internal sealed class MarkTree(MarkSplit[] splits, double[][] values, double[][] counts)
{
    private const double Largest = 1e15;

    /// <summary>The leaves' values one after another, each with the counts of its leaf before it and up to it.</summary>
    private readonly (double Value, double Before, double Through)[] _cells = [.. values.Zip(counts).SelectMany(CellsOf)];

    /// <summary>Where each leaf's cells start, and last their number.</summary>
    private readonly int[] _starts = [.. Sums(values.Select(leaf => (double)leaf.Length)).Select(start => (int)start)];

    /// <summary>For a mark of 0 or 1, the odds of 1. Half a count of each keeps them finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Odds(ReadOnlySpan<float> context)
    {
        ReadOnlySpan<(double Value, double Before, double Through)> leaf = LeafOf(context);
        (double zeros, double all) = leaf.IsEmpty ? (0, 0) : (leaf[0].Value == 0 ? leaf[0].Through : 0, leaf[^1].Through);
        return (all - zeros + 0.5) / (zeros + 0.5);
    }

    /// <summary>A value in a range, given a uniform draw on [0, 1), or <paramref name="otherwise"/> if none there was seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(ReadOnlySpan<float> context, double uniform, double least, double most, double otherwise)
    {
        ReadOnlySpan<(double Value, double Before, double Through)> leaf = LeafOf(context);
        while (!leaf.IsEmpty && leaf[0].Value < least)
        {
            leaf = leaf[1..];
        }

        while (!leaf.IsEmpty && leaf[^1].Value > most)
        {
            leaf = leaf[..^1];
        }

        if (leaf.IsEmpty)
        {
            return otherwise;
        }

        (double draw, int low) = (leaf[0].Before + (uniform * (leaf[^1].Through - leaf[0].Before)), 0);
        for (int length = leaf.Length; length > 1; length -= length / 2)
        {
            low += (length / 2) * (leaf[low + (length / 2)].Before <= draw ? 1 : 0);
        }

        return leaf[low].Value;
    }

    public static MarkTree Read(JsonValue json)
    {
        double[][] Rows(string key) => [.. json[key].Items.Select(row => row.Numbers())];
        (double[][] splits, double[][] values, double[][] counts) = (Rows("splits"), Rows("values"), Rows("counts"));
        json.RefuseUnreadKeys();
        bool IsChild(double child, int parent) =>
            double.IsInteger(child) && (child < 0 ? -child <= values.Length : child > parent && child < splits.Length);
        bool IsSplit((int Index, double[] Row) each) =>
            each.Row is [>= 0 and double input, _, double low, double high]
            && double.IsInteger(input)
            && input < MarkContext.Names.Length
            && IsChild(low, each.Index)
            && IsChild(high, each.Index);
        bool IsLeaf((double[] Values, double[] Counts) leaf) =>
            leaf.Values.Length == leaf.Counts.Length
            && leaf.Values.Zip(leaf.Values.Skip(1)).All(pair => pair.First < pair.Second)
            && leaf.Values.All(value => Math.Abs(value) <= Largest && double.IsInteger(value))
            && leaf.Counts.All(count => count is > 0 and <= Largest);
        return values.Length > 0 && values.Length == counts.Length && splits.Index().All(IsSplit) && values.Zip(counts).All(IsLeaf)
            ? new MarkTree([.. splits.Select(row => new MarkSplit((int)row[0], (float)row[1], (int)row[2], (int)row[3]))], values, counts)
            : throw json.Fault(
                "this is no tree. A split is an input, a threshold and two later splits or leaves, and a leaf has rising whole values, "
                    + "each with a count above 0. Fit the model again."
            );
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteRows("splits", splits.Select(split => new double[] { split.Input, split.Threshold, split.Low, split.High }));
        json.WriteRows("values", values);
        json.WriteRows("counts", counts);
    }

    /// <summary>Zero, and then the running sums.</summary>
    private static double[] Sums(IEnumerable<double> terms)
    {
        double sum = 0;
        return [0, .. terms.Select(term => sum += term)];
    }

    private static IEnumerable<(double, double, double)> CellsOf((double[] Values, double[] Counts) leaf)
    {
        double[] sums = Sums(leaf.Counts);
        return leaf.Values.Zip(sums, sums.Skip(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<(double, double, double)> LeafOf(ReadOnlySpan<float> context)
    {
        int node = splits.Length == 0 ? ~0 : 0;
        while (node >= 0)
        {
            ref MarkSplit split = ref splits[node];
            node = context[split.Input] <= split.Threshold ? split.Low : split.High;
        }

        return _cells.AsSpan(_starts[~node].._starts[~node + 1]);
    }
}

/// <summary>A node that asks whether an input is at most a threshold. A child is a split's index, or the complement of a leaf's.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MarkSplit(int Input, float Threshold, int Low, int High);
