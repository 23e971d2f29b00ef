using System.Text.Json;
using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Reports.Output;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline events</c>.</summary>
internal sealed class EventsCommand()
    : HawklineCommand(
        "events",
        "Classifies market data, counts its events, and writes the event table.",
        "day --events trades --out trades.csv"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [new("--out", "FILE", "Write the rows of the window, as CSV or as .parquet."), .. InputOptions];

    public override void Run(Invocation call)
    {
        EventData data = call.ReadInputs(saved: null, columns: null);
        if (call.Given.Text("--out") is { } path)
        {
            LearntEncoding[] encodings =
                data.HasBook && data.Episodes[0].Rows > 0 ? LearntEncoding.Learn(LearntEncoding.Names, data.Episodes) : [];
            EventTable.Write(
                path,
                [.. data.Episodes.Select(episode => LearntEncoding.Apply(encodings, episode).WithoutHistory())],
                call.Terminal,
                call.Cancellation
            );
        }

        var counts = TypeCounts.Of(data.Episodes);
        long outside = data.Episodes.Sum(episode => (long)episode.Rows - episode.Codes.Count(EventSeries.NoType)) - counts.Total;
        call.Show(json => Write(json, data, outside), () => PageOf(data, counts, outside));
    }

    private static Page PageOf(EventData data, TypeCounts counts, long outside)
    {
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

    private static void Write(Utf8JsonWriter json, EventData data, long outside)
    {
        DataFacts.Write(json, data, data.Episodes);
        json.WriteNumber("eventsOutsideWindow", outside);
        json.WriteObject("rows", () =>
        {
            json.WriteNumber("read", data.Rows.Read);
            json.WriteNumber("used", data.Rows.Used);
            json.WriteNumber("merged", data.Rows.Merged);
            json.WriteNumbers("skipped", data.Rows.Skipped.Select(skip => KeyValuePair.Create(skip.Key, (double)skip.Value)));
        });
    }
}
