using System.Globalization;
using Hawkline.Data;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary>The options that say how an input is read.</summary>
internal static class DataOptions
{
    private static readonly string[] ForBooks = ["--events", "--tick"],
        ForTables = ["--time-column", "--type-column", "--time-unit"];

    /// <summary>The inputs, their window, and how to read them.</summary>
    public static void AddData(this HawklineCommand command)
    {
        command.AddInputs();
        command.AddOption("--from", "T", "The window's start, such as 43200 or 12:00. Earlier events are history.");
        command.AddOption("--to", "T", "The window's end, which is not included.");
        command.AddReading();
        command.AddSeed("The seed of --ties jitter.");
    }

    public static void AddReading(this HawklineCommand command)
    {
        command.AddOption("--events", "SCHEME", "For order books: level1, level1-8, pressure (the default), trades, large-trades or mid.");
        command.AddFlag("--hidden", "For order books: count hidden executions, signed by their price against the mid.");
        command.AddOption("--tick", "PRICE", "For order books: the price step, such as 0.01. Default: found from the quotes.");
        command.AddOption("--ties", "RULE", "Events with one timestamp: keep (the default), last or jitter.");
        command.AddOption("--time-column", "NAME", "For tables: the column of times. Default: time.");
        command.AddOption("--type-column", "NAME", "For tables: the column of types. Default: type.");
        command.AddOption("--time-unit", "UNIT", "For tables: ns, us, ms, s (the default), m, h or d.");
    }

    /// <summary>The options that were given, over the settings that a model was saved with.</summary>
    public static ReadOptions Reading(this HawklineCommand command, DataSettings? saved, IEnumerable<string>? columns)
    {
        DataSettings settings = saved ?? new DataSettings();
        return new ReadOptions
        {
            Settings = new DataSettings
            {
                Scheme = command.Text("--events") is { } scheme ? Scheme.Named(scheme).Name : settings.Scheme,
                Hidden = command.Flag("--hidden") || settings.Hidden,
                Tick =
                    command.Text("--tick") is not { } text ? settings.Tick
                    : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal tick) && tick > 0 ? tick
                    : throw command.Wrong("--tick", "a price step above 0, such as 0.01"),
                Ties = command.Text("--ties") is { } ties
                    ? TiedEvents.Parse(ties) ?? throw command.Wrong("--ties", "keep, last or jitter")
                    : settings.Ties,
                Seed = command.Seed() ?? settings.Seed,
            },
            TimeColumn = command.Text("--time-column"),
            TypeColumn = command.Text("--type-column"),
            TimeUnit = command.Text("--time-unit"),
            Columns = columns?.ToList(),
        };
    }

    /// <summary>Reads the inputs, and says what was assumed and which options had nothing to act on.</summary>
    public static EventData ReadInputs(this HawklineCommand command, DataSettings? saved, IEnumerable<string>? columns)
    {
        ReadOptions options = command.Reading(saved, columns) with { From = command.Time("--from"), To = command.Time("--to") };
        EventData data = EventReader.ReadAll(command.Inputs(), options, command.Terminal, command.Terminal.Cancellation);
        command.Terminal.Tell("note", data.Notes);
        IEnumerable<string> idle =
        [
            .. data.Settings.Scheme is null
                ? ForBooks.Where(name => command.Text(name) is not null).Concat(command.Flag("--hidden") ? ["--hidden"] : [])
                : [],
            .. data.HasTable ? [] : ForTables.Where(name => command.Text(name) is not null),
        ];
        if (idle.Any())
        {
            command.Terminal.Tell(
                "warning",
                $"{Words.List(idle)} had no effect, since the input is {(data.HasTable ? "an event table" : "an order book")}."
            );
        }

        return data;
    }
}
