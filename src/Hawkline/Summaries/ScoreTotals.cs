using Hawkline.Diagnostics;

namespace Hawkline.Summaries;

/// <summary>A score's figures for all types together.</summary>
internal static class ScoreTotals
{
    /// <summary>The mean chance, over the events, that nothing triggered them. NaN without events.</summary>
    public static double ExogenousShare(ModelScore score) =>
        score.Types.Where(type => type.Events > 0).Sum(type => type.Events * type.ExogenousShare) / score.Events;

    /// <summary>The number of events that the model expects, if the count is over three Poisson deviations from it.</summary>
    public static double? MissedCount(ModelScore score) =>
        score.Types.Sum(type => type.Compensator) is var expected && Math.Abs(expected - score.Events) > 3 * Math.Sqrt(expected)
            ? expected
            : null;
}
