using Hawkline.Text;

namespace Hawkline.Declustering;

/// <summary>What a summary and a report both say about a declustering.</summary>
internal static class DeclusterTables
{
    public const int ReliabilityBins = 10;

    /// <summary>The classifier's scores that there are, each with its name.</summary>
    public static IEnumerable<(string Name, ClassifierScore Score)> Scores(this DeclusteredEvents result) =>
        [
            .. result.Calibration is { } simulated ? new[] { ("simulated paths", simulated) } : [],
            .. result.Labelled is { } labelled ? new[] { ($"column {result.Options.Labels}", labelled) } : [],
        ];

    public static (string, string) ThresholdFact(this DeclusteredEvents result) =>
        (
            "Threshold",
            Words.Fixed(result.Threshold, 3)
                + (
                    result.Options.Threshold is not null ? ", as given"
                    : result.Calibration is null ? ", not calibrated"
                    : $", the best F{Words.Exact(result.Options.Beta)} on {Words.Count(result.Paths, "simulated path")}"
                )
        );

    public static IEnumerable<TextTable> Tables(this DeclusteredEvents result)
    {
        yield return Shares("Exogenous share", "type", result.ByType.Length > 1 ? [.. result.ByType, result.All] : result.ByType);
        if (result.By is { } column)
        {
            yield return Shares($"Exogenous share by {column}", "label", result.ByLabel);
        }

        yield return new(
            "The classifier at its threshold",
            ["against", "events>", "exogenous>", "precision>", "recall>", $"F{Words.Exact(result.Options.Beta)}>", "ROC area>"],
            result
                .Scores()
                .Select(each =>
                {
                    Confusion at = each.Score.AtThreshold(result.Threshold);
                    return new[]
                    {
                        each.Name,
                        Words.Count(each.Score.Events),
                        Words.Percent((double)each.Score.Positives / each.Score.Events),
                        Score(at.Precision),
                        Score(at.Recall),
                        Score(at.FBeta(result.Options.Beta)),
                        each.Score.RocArea.Text(area => Score(area, 4)),
                    };
                })
        );
    }

    public static IEnumerable<string> Findings(this DeclusteredEvents result) =>
        result
            .Scores()
            .Where(each => !double.IsNaN(each.Score.RocArea.Value))
            .Select(each => $"Against {each.Name}, the classifier's ROC area is {Score(each.Score.RocArea.Value)}, where a guess gets 0.5.")
            .Prepend(
                $"The model expects {Words.Percent(result.All.MeanProbability)} of the events to be exogenous, "
                    + $"and {Words.Percent(result.All.Classified)} have a probability of {Words.Fixed(result.Threshold, 2)} or more."
            );

    private static TextTable Shares(string title, string heading, GroupShare[] shares) =>
        new(
            title,
            [heading, "events>", "mean probability>", "classified>"],
            shares.Select(share =>
                new[] { share.Name, Words.Count(share.Events), Words.Percent(share.MeanProbability), Words.Percent(share.Classified) }
            )
        );

    private static string Score(double value, int decimals = 3) => double.IsNaN(value) ? "none" : Words.Fixed(value, decimals);
}
