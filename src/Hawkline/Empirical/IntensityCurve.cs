using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;

namespace Hawkline.Empirical;

/// <summary>The empirical intensity against a column of numbers.</summary>
/// <param name="Column">The covariate.</param>
/// <param name="Edges">The inner edges of its bins, which are [low, high).</param>
/// <param name="Values">The value that stands for each bin.</param>
/// <param name="Tally">The time and events in each bin.</param>
internal sealed record IntensityCurve(string Column, double[] Edges, double[] Values, BookTally Tally)
{
    private const int Bins = 20,
        MostValues = 60,
        MostRows = 500_000;

    /// <summary>
    /// A column of few values, such as a spread in ticks, gets a bin for each, and the last also takes the top 1% of the time. An imbalance
    /// gets even bins around its tenths, and any other column bins of equal time.
    /// </summary>
    public static IntensityCurve Of(IReadOnlyList<EventSeries> episodes, string column, CancellationToken cancellation)
    {
        Column[] columns = [.. episodes.Select(episode => Episodes.Filled(episode, column))];
        TimeShares shares = TimeShares.Of(episodes, column, 1 + (int)(Episodes.Rows(episodes) / MostRows));
        double top = shares.Values.Length <= Bins ? shares.Values[^1] : shares.Quantile(0.99);
        double[] values = [.. shares.Values.TakeWhile(value => value <= top)],
            edges = values[1..];
        if (values.Length > MostValues && columns[0].Name.StartsWith("imbalance", StringComparison.Ordinal) && values[0] >= -1 && top <= 1)
        {
            edges = [.. Enumerable.Range(0, Bins).Select(at => ((2.0 * at) + 1 - Bins) / Bins)];
            values = [.. Enumerable.Range(0, Bins + 1).Select(at => ((2.0 * at) - Bins) / Bins)];
        }
        else if (values.Length > MostValues)
        {
            edges =
            [
                .. Enumerable
                    .Range(1, Bins - 1)
                    .Select(at => shares.Quantile((double)at / Bins))
                    .Where(edge => edge > values[0])
                    .Distinct(),
            ];
            values = Means(shares, edges);
        }

        double[] bounds = Bounds(edges);
        Func<int, int> Classify(EventSeries episode)
        {
            Column source = episode.GetColumn(column);
            return row => LagBins.Bin(bounds, source.NumberAt(row));
        }

        return new IntensityCurve(column, edges, values, BookTally.Of(episodes, values.Length, Classify, cancellation));
    }

    private static double[] Bounds(double[] edges) => [double.NegativeInfinity, .. edges, double.PositiveInfinity];

    private static double[] Means(TimeShares shares, double[] edges)
    {
        double[] bounds = Bounds(edges);
        return
        [
            .. shares
                .Values.Zip(shares.Shares)
                .GroupBy(pair => LagBins.Bin(bounds, pair.First))
                .Select(bin => bin.Sum(pair => pair.First * pair.Second) / bin.Sum(pair => pair.Second)),
        ];
    }
}
