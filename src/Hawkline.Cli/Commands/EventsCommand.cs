using System.Text.Json;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline events</c>.</summary>
internal sealed class EventsCommand : HawklineCommand
{
    public EventsCommand(Terminal terminal)
        : base(
            "events",
            "Classifies market data, counts its events, and writes the event table.",
            "day_message_1.csv --events trades --out trades.csv",
            terminal
        )
    {
        AddOption("--out", "FILE", "Write the rows of the window: as CSV, or as Parquet if the name ends in .parquet.");
        this.AddData();
    }

    protected override void Run()
    {
        OutputPath("--out", Inputs());
        EventData data = this.ReadInputs(saved: null, columns: null);
        if (OutputPath("--out", data.Files) is { } path)
        {
            LearntEncoding[] encodings =
                data.HasBook && data.Episodes[0].Rows > 0 ? LearntEncoding.Learn(LearntEncoding.Names, data.Episodes) : [];
            EventTable.Write(
                path,
                [.. data.Episodes.Select(episode => LearntEncoding.Apply(encodings, episode).WithoutHistory())],
                Terminal.Cancellation
            );
        }

        string[] types = Episodes.Types(data.Episodes);
        var counts = new TypeCounts(types, [.. Episodes.Counts(data.Episodes, types)]);
        long outside = data.Episodes.Sum(episode => episode.Rows - episode.Codes.Count(EventSeries.NoType)) - counts.Total;
        if (Json)
        {
            Terminal.Output.Write(JsonWriting.Document(json => Write(json, data, counts, outside)));
            return;
        }

        RowCounts rows = data.Rows;
        var page = new Page();
        page.Facts([
            .. DataFacts.Of(data, counts.Total, TiedEvents.Share(data.Episodes)),
            .. outside > 0 ? [("Outside", $"{Words.Count(outside, "event")} before or after the window")] : Array.Empty<(string, string)>(),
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
        Terminal.Print(page.ToString());
    }

    private static void Write(Utf8JsonWriter json, EventData data, TypeCounts counts, long outside)
    {
        json.WriteString("scheme", data.Settings.Scheme);
        DataFacts.Write(json, data.Episodes);
        counts.Write(json);
        json.WriteNumber("eventsOutsideWindow", outside);
        json.WriteNumber("tiedShare", TiedEvents.Share(data.Episodes));
        json.WriteObject("rows", () =>
        {
            json.WriteNumber("read", data.Rows.Read);
            json.WriteNumber("used", data.Rows.Used);
            json.WriteNumber("merged", data.Rows.Merged);
            json.WriteNumbers("skipped", data.Rows.Skipped.Select(skip => KeyValuePair.Create(skip.Key, (double)skip.Value)));
        });
        json.WriteList("notes", data.Notes);
    }
}
