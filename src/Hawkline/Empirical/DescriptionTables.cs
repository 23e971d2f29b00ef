using Hawkline.Text;
using static Hawkline.Empirical.DescriptionFindings;

namespace Hawkline.Empirical;

/// <summary>The tables that the terminal and the page both show.</summary>
internal static class DescriptionTables
{
    public static TextTable Types(Description data) =>
        new(
            "Events, and the waits between those of one type",
            ["type", "events>", "share>", "a second>", "shortest wait>", "median>", "mean>", "longest>"],
            data.TypeWaits.Zip(data.Counts, (waits, count) =>
                new[]
                {
                    waits.Name,
                    Words.Count(count),
                    Words.Percent((double)count / data.Events),
                    Words.Short(count / data.ObservedTime),
                    Duration(waits.Shortest),
                    Duration(waits.Median),
                    Duration(waits.Mean),
                    waits.Count > 0 ? Duration(waits.Longest) : "-",
                }
            )
        );

    public static TextTable Mechanisms(PriceMoves prices) =>
        new(
            "Mechanisms among all updates of the best quotes, among moves of the mid-price, and among leaps",
            ["mechanism", "updates>", "share>", "moves>", "share>", "leaps>", "share>"],
            prices.Mechanisms.Select(
                (name, at) =>
                    ((double[][])[prices.Updates, prices.Moves, prices.Leaps])
                        .SelectMany(counts => (string[])[Words.Fixed(counts[at], 0), Words.Percent(counts[at] / counts.Sum())])
                        .Prepend(name)
                        .ToArray()
            )
        );
}
