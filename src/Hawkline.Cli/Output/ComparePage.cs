using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>The summary of a comparison.</summary>
internal static class ComparePage
{
    public static string Of(Ranking ranking, Rivalry? rivalry, EventData data)
    {
        var page = new Page();
        long Events(IReadOnlyList<EventSeries> episodes) => Episodes.Counts(episodes, ranking.Best.Model.Types).Sum();
        (string, string) Sample(string name, EventSeries[] episodes) =>
            (name, $"{Window.Around(episodes)}, {Words.Count(Events(episodes), "event")} in {Words.Count(episodes.Length, "episode")}");
        page.Facts([
            .. DataFacts.Of(data, Events(data.Episodes), TiedEvents.Share(data.Episodes)),
            .. ranking.IsTested ? [Sample("Fitted", ranking.Samples.Training), Sample("Tested", ranking.Samples.Test)] : Array.Empty<(string, string)>(),
        ]);
        foreach (TextTable table in RankingTables.Of(ranking, rivalry))
        {
            page.Table(table.Title, table.Headings, table.Rows);
        }

        return page + string.Concat(ranking.Findings().Concat(rivalry is null ? [] : [rivalry.Finding]).Select(line => "\n" + line)) + "\n";
    }
}
