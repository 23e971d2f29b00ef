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

    /// <summary>For each leaf, the count of the values before each one, and last the total.</summary>
    private readonly double[][] _sums = Array.ConvertAll(counts, leaf =>
    {
        double sum = 0;
        return (double[])[0, .. leaf.Select(count => sum += count)];
    });

    public int Leaves => values.Length;

    /// <summary>The largest value, or 0.</summary>
    public double Most => values.SelectMany(leaf => leaf).Append(0).Max();

    /// <summary>A value in a range, given a uniform draw on [0, 1), or <paramref name="otherwise"/> if none there was seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(ReadOnlySpan<float> context, double uniform, double least, double most, double otherwise)
    {
        int node = splits.Length == 0 ? ~0 : 0;
        while (node >= 0)
        {
            ref MarkSplit split = ref splits[node];
            node = context[split.Input] <= split.Threshold ? split.Low : split.High;
        }

        (double[] leaf, double[] sums) = (values[~node], _sums[~node]);
        (int first, int end) = (0, leaf.Length);
        while (first < end && leaf[first] < least)
        {
            first++;
        }

        while (first < end && leaf[end - 1] > most)
        {
            end--;
        }

        if (first == end)
        {
            return otherwise;
        }

        double draw = sums[first] + (uniform * (sums[end] - sums[first]));
        while (first + 1 < end && sums[first + 1] <= draw)
        {
            first++;
        }

        return leaf[first];
    }

    /// <param name="json">The tree.</param>
    /// <param name="isWhole">Whether its values must be whole numbers.</param>
    public static MarkTree Read(JsonValue json, bool isWhole)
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
            && leaf.Values.All(value => Math.Abs(value) <= Largest && (!isWhole || double.IsInteger(value)))
            && leaf.Counts.All(count => count is > 0 and <= Largest);
        return values.Length > 0 && values.Length == counts.Length && splits.Index().All(IsSplit) && values.Zip(counts).All(IsLeaf)
            ? new MarkTree([.. splits.Select(row => new MarkSplit((int)row[0], (float)row[1], (int)row[2], (int)row[3]))], values, counts)
            : throw json.Fault(
                "this is no tree. A split is an input, a threshold and two later splits or leaves, and a leaf has rising values, "
                    + "each with a count above 0. Fit the model again."
            );
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteRows("splits", splits.Select(split => new double[] { split.Input, split.Threshold, split.Low, split.High }));
        json.WriteRows("values", values);
        json.WriteRows("counts", counts);
    }
}

/// <summary>A node that asks whether an input is at most a threshold. A child is a split's index, or the complement of a leaf's.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MarkSplit(int Input, float Threshold, int Low, int High);
