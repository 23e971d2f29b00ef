using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary>Offers the options of <see cref="ReadOption.All"/> on a command, and reads its inputs with them.</summary>
internal static class DataOptions
{
    private static readonly string[] ForMarkets = ["events", "hidden", "tick", "symbol", "exchange"];

    /// <summary>A command that takes only <see cref="AddReading"/> may give these names a meaning of its own.</summary>
    private static readonly string[] OfWindow = ["from", "to", "seed"];

    /// <summary>The inputs, their window, and how to read them.</summary>
    public static void AddData(this HawklineCommand command)
    {
        command.AddInputs();
        command.AddJoint();
        Add(command, ReadOption.All);
        command.AddRepeated("--with", "NAME=INPUT", "Another instrument whose book gives covariates. May be repeated.");
    }

    public static void AddReading(this HawklineCommand command) =>
        Add(command, ReadOption.All.Where(option => !OfWindow.Contains(option.Name)));

    /// <summary>The options that were given, but for the window, over the settings that a model was saved with.</summary>
    public static ReadOptions Reading(this HawklineCommand command, DataSettings? saved, IEnumerable<string>? columns) =>
        ReadOption.Build(name => name is "from" or "to" ? null : TextOf(command, name), saved) with
        {
            Columns = columns?.ToList(),
            With = command.Offers("--with") ? command.Texts("--with") : [],
        };

    /// <summary>Reads the inputs, and says what was assumed and which options had nothing to act on.</summary>
    public static EventData ReadInputs(this HawklineCommand command, DataSettings? saved, IEnumerable<string>? columns)
    {
        ReadOptions options = command.Reading(saved, columns) with { From = command.Time("--from"), To = command.Time("--to") };
        EventData data = command.ReadJoint(options)
            ?? EventReader.ReadAll(command.Inputs(), options, command.Terminal, command.Terminal.Cancellation);
        command.TellOf(data);
        return data;
    }

    public static void TellOf(this HawklineCommand command, EventData data)
    {
        const int MostNotes = 30;
        command.Terminal.Tell(
            "note",
            data.Notes.Count <= MostNotes + 1
                ? data.Notes
                :
                [
                    .. data.Notes.Take(MostNotes),
                    $"and {Words.Count(data.Notes.Count - MostNotes)} more, which 'hawkline events --json' lists.",
                ]
        );
        string[] unused =
            data.Settings.Scheme is null ? ForMarkets
            : data.HasTable ? []
            : ["type-column"];
        if (unused.Where(name => TextOf(command, name) is not null).Select(name => "--" + name).ToList() is { Count: > 0 } idle)
        {
            command.Terminal.Tell(
                "warning",
                $"{Words.List(idle)} had no effect, since the input is "
                    + $"{(data.HasTable ? "an event table" : "an order book or other market data")}."
            );
        }
    }

    private static void Add(HawklineCommand command, IEnumerable<ReadOption> options)
    {
        foreach (ReadOption option in options)
        {
            if (option.Value is null)
            {
                command.AddFlag("--" + option.Name, option.Description);
            }
            else
            {
                command.AddOption("--" + option.Name, option.Value, option.Description);
            }
        }
    }

    private static string? TextOf(HawklineCommand command, string name) =>
        !command.Offers("--" + name) ? null
        : ReadOption.All.First(option => option.Name == name).Value is not null ? command.Text("--" + name)
        : command.Flag("--" + name) ? "true"
        : null;
}
