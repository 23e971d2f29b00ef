using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The changes of state that a model's transitions leave out, since rows with no type made them.</summary>
/// <param name="Changes">All the changes of state in the data.</param>
/// <param name="Missed">Those of them that no event made.</param>
internal sealed record MissedTransitions(int Changes, int Missed)
{
    public const string Key = "missedTransitions";

    /// <summary>A simulation is stopped once it has this many times the data's events.</summary>
    public const int MostTimes = 5;

    /// <summary>The number of simulations of the fitting window. Zero if none was made.</summary>
    public int Paths { get; init; }

    /// <summary>Their mean number of events. Null if there were none, or one was stopped.</summary>
    public double? SimulatedEvents { get; init; }

    public static MissedTransitions Read(JsonValue json) =>
        new(json["changes"].Integer, json["missed"].Integer)
        {
            Paths = json["paths"].Integer,
            SimulatedEvents = json.Optional("simulatedEvents")?.Number,
        };

    public void Write(Utf8JsonWriter json) => json.WriteObject(Key, () =>
        {
            json.WriteNumber("changes", Changes);
            json.WriteNumber("missed", Missed);
            json.WriteNumber("paths", Paths);
            json.WriteNumberOrNull("simulatedEvents", SimulatedEvents);
        });

    /// <param name="column">The column of states.</param>
    /// <param name="events">The events in the fitting window.</param>
    public string Warning(string column, int events) =>
        $"Rows with no type make {Words.Count(Missed)} of the {Words.Count(Changes, "change")} of {column} "
        + $"({Words.Percent((double)Missed / Changes, 0)}), and the model's transitions miss them. "
        + "The intensities are not affected, but simulations and forecasts move the state wrongly"
        + (
            Paths == 0 ? ". "
            : SimulatedEvents is { } mean
                ? $": simulated, the fitting window has about {Words.Fixed(mean, 0)} events, for {Words.Count(events)} in the data. "
            : $": simulated, the fitting window has over {Words.Count(MostTimes)} times the data's {Words.Count(events, "event")}. "
        )
        + $"To simulate, give those rows a type, as {OptionName.Events.With("pressure")} and level1 do, or read the column by a factor.";
}
