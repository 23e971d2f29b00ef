using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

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
            .. DataFacts.Of(data, Events(data.Episodes), TiedEvents.Share(data.Episodes)),
            .. ranking.IsTested
                ? [Sample("Fitted", ranking.Samples.Training), Sample("Tested", ranking.Samples.Test)]
                : Array.Empty<(string, string)>(),
        ];
    }

    public static string Of(Ranking ranking, Rivalry? rivalry, EventData data)
    {
        var page = new Page();
        page.Facts(Facts(ranking, data));
        foreach (TextTable table in RankingTables.Of(ranking, rivalry))
        {
            page.Table(table);
        }

        return page + string.Concat(ranking.Findings().Concat(rivalry is null ? [] : [rivalry.Finding]).Select(line => "\n" + line)) + "\n";
    }
}
