using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The summary of a comparison.</summary>
internal static class ComparePage
{
    public static (string, string)[] Facts(Ranking ranking, EventData data)
    {
        long Events(IReadOnlyList<EventSeries> episodes) => Episodes.Counts(episodes, ranking.Best.Model.Types).Sum();
        (string, string) Sample(string name, EventSeries[] episodes) =>
            (name, $"{Window.Around(episodes)}, {Words.Count(Events(episodes), "event")} in {Words.Count(episodes.Length, "episode")}");
        return
        [
            .. DataFacts.Of(data),
            .. ranking.HasTestSample
                ? [Sample("Fitted", ranking.Samples.Training), Sample("Tested", ranking.Samples.Test)]
                : Array.Empty<(string, string)>(),
        ];
    }

    public static Page Of(Ranking ranking, EventData data) =>
        new Page(Facts(ranking, data))
            .Tables(RankingTables.Of(ranking))
            .Lines("Findings", ranking.Findings);
}
