using System.Text.Json;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The counts of the events and the rows that were read, as JSON and as text.</summary>
internal static class EventsOutput
{
    public static Page Text(EventData data)
    {
        var counts = TypeCounts.Of(data.Episodes);
        long outside = Outside(data);
        RowCounts rows = data.Rows;
        var page = new Page([
            .. DataFacts.Of(data),
            ("Outside", outside > 0 ? $"{Words.Count(outside, "event")} before or after the window" : ""),
        ]);
        counts.AddTo(page);
        page.Table(
            "Rows",
            ["outcome", "rows>"],
            [
                ["read", Words.Count(rows.Read)],
                ["used", Words.Count(rows.Used)],
                ["merged", Words.Count(rows.Merged)],
                .. rows.Skipped.Select(skip => new[] { $"skipped: {skip.Key}", Words.Count(skip.Value) }),
            ]
        );
        return page;
    }

    public static void Write(Utf8JsonWriter json, EventData data)
    {
        DataFacts.Write(json, data, data.Episodes);
        json.WriteNumber("eventsOutsideWindow", Outside(data));
        json.WriteObject("rows", () =>
        {
            json.WriteNumber("read", data.Rows.Read);
            json.WriteNumber("used", data.Rows.Used);
            json.WriteNumber("merged", data.Rows.Merged);
            json.WriteNumbers("skipped", data.Rows.Skipped.Select(skip => KeyValuePair.Create(skip.Key, (double)skip.Value)));
        });
    }

    private static long Outside(EventData data) =>
        data.Episodes.Sum(episode => (long)episode.Rows - episode.Codes.Count(EventSeries.NoType)) - TypeCounts.Of(data.Episodes).Total;
}
