using Hawkline.Events.Columns;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Events.Encodings;

/// <summary>
/// The bin of each source, as one label: <c>b2a5</c> is the second bin of <c>bid_size</c> and the fifth of <c>ask_size</c>.
/// Bins are [low, high), cut at quintiles, with repeated edges merged.
/// </summary>
internal sealed class QuantileEncoding(string name, string[] columns, double[][] edges) : LearntEncoding(name, columns)
{
    /// <summary>The inner edges for each source, in rising order.</summary>
    public double[][] Edges => edges;

    public static QuantileEncoding Learn(string name, string[] sources, TimeShares[] shares) =>
        new(name, sources, Array.ConvertAll(shares, Quintiles));

    protected override Column Encode(Column[] sources)
    {
        IEnumerable<string> names = [""];
        foreach ((string source, double[] cuts) in Sources.Zip(edges))
        {
            char letter = JointSeries.Split(source).Plain.FirstOrDefault(source[0]);
            names = names.SelectMany(start => Enumerable.Range(1, cuts.Length + 1).Select(bin => $"{start}{letter}{Words.Count(bin)}"));
        }

        return new LabelColumn(Name, sources[0].Length, [.. names], row =>
        {
            int code = 0;
            for (int source = 0; source < sources.Length; source++)
            {
                int bin = Sorted.CountBelow(edges[source], Math.BitIncrement(sources[source].NumberAt(row)));
                code = (code * (edges[source].Length + 1)) + bin;
            }

            return code;
        });
    }

    /// <summary>An edge at the smallest value would only make an empty bin.</summary>
    private static double[] Quintiles(TimeShares shares) =>
        [.. Enumerable.Range(1, 4).Select(fifth => shares.Quantile(fifth / 5.0)).Where(edge => edge > shares.Values[0]).Distinct()];
}
