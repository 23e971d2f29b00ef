using System.Globalization;
using System.Text.Json;
using Hawkline.Data;
using Hawkline.Data.Clocks;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What every result says about its data: the inputs, the window and the ties.</summary>
internal static class DataFacts
{
    public static (string, string)[] Of(EventData data) => Of(data, TypeCounts.Of(data.Episodes).Total, TiedEvents.Share(data.Episodes));

    public static (string, string)[] Of(EventData data, long events, double tiedShare)
    {
        Window window = Window.Around(data.Episodes);
        double observed = Episodes.ObservedTime(data.Episodes),
            halted = data.Episodes.Sum(episode => episode.To - episode.From) - observed;
        string hours =
            data.HasTable || window.From < 0 || window.To >= 2 * 86400
                ? ""
                : $", {Clock(window.From)} to {Clock(window.To)} ({data.ZoneName})";
        string episodes = data.Episodes.Count > 1 ? $", in {Words.Count(data.Episodes.Count, "episode")}" : "";
        string halts = halted > 0 ? $", less {TimeText.Duration(halted)} of halts" : "";
        return
        [
            ("Input", Words.List(data.Episodes.Select(episode => Path.GetFileName(episode.Name)), 3)),
            ("Window", $"{window}{hours}{episodes}{halts}"),
            (
                "Events",
                $"{Words.Count(events)}{(data.Settings.Scheme is { } scheme ? $" of the scheme {scheme}" : "")}, "
                    + $"{Words.Percent(tiedShare)} tied"
            ),
        ];
    }

    /// <summary>The keys that start the document of every command that reads a window of some inputs.</summary>
    public static void Write(Utf8JsonWriter json, EventData data, IReadOnlyList<EventSeries> episodes)
    {
        json.WriteString("scheme", data.Settings.Scheme);
        Write(json, episodes);
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyList<EventSeries> episodes)
    {
        ModelWriter.WriteWindow(json, Window.Around(episodes));
        json.WriteNumber("observedTime", Episodes.ObservedTime(episodes));
        json.WriteObjects("episodes", episodes, episode =>
        {
            json.WriteString("input", episode.Name);
            if (episode.Date is { } date)
            {
                json.WriteString("date", Zone.Text(date));
            }

            ModelWriter.WriteWindow(json, episode.Window);
        });
        TypeCounts.Of(episodes).Write(json);
        json.WriteNumberOrNull("tiedShare", TiedEvents.Share(episodes));
    }

    private static string Clock(decimal seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{(int)seconds / 3600:D2}:{(int)seconds / 60 % 60:D2}:{(int)seconds % 60:D2}");
}
