using System.Globalization;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Events;
using Hawkline.Models;

namespace Hawkline.Cli.Shell;

/// <summary>Reads what a command's arguments name. Its outputs are checked first, so that a wrong one costs no reading.</summary>
internal static class InputReading
{
    public static HawkesModel ReadModel(this Invocation call)
    {
        static bool IsJson(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

        string path = call.Given.Text("MODEL")!;
        try
        {
            return HawkesModel.Load(path);
        }
        catch (InputException) when (!IsJson(path) && Array.Find(call.Given.Texts("INPUT"), IsJson) is { } later)
        {
            throw call.Misuse($"{path} is not a model file. Put the model, {later}, before the input.");
        }
    }

    /// <summary>Reads the inputs, and says what was assumed. For the parameters, see <see cref="OptionValues.ToReadOptions"/>.</summary>
    public static EventData ReadInputs(this Invocation call, DataSettings? saved, IEnumerable<string>? columns, bool windowed = true)
    {
        ReadOptions options = call.Given.ToReadOptions(saved, columns, windowed);
        call.Outputs.Check();
        string[] paths = Paths(call);
        EventData data = call.Given.Has("--joint")
            ? JointReader.Read(call.Given.Instruments(), options, call.Terminal, call.Cancellation)
            : EventReader.ReadAll(paths, options, call.Terminal, call.Cancellation);
        call.Outputs.Check(data.Files);
        call.TellOf(data);
        return data;
    }

    /// <summary>The inputs, to be read one episode at a time. Call <see cref="TellOf"/> after the last.</summary>
    public static EpisodeSource OpenInputs(this Invocation call, DataSettings? saved, IEnumerable<string>? columns)
    {
        EpisodeSource stream = EventReader.Open(Paths(call), call.Given.ToReadOptions(saved, columns), call.Terminal, call.Cancellation);
        call.Outputs.Check(stream.ToData().Files);
        return stream;
    }

    /// <summary>The one episode that an option names, read as the model's own data was. Null if it was not given.</summary>
    public static EventSeries? ReadEpisode(this Invocation call, string option, HawkesModel model)
    {
        if (call.Given.Text(option) is not { } path)
        {
            return null;
        }

        ReadOptions options = call.Given.ToReadOptions(model.Data, NeededColumns.ToSimulate(model), windowed: false);
        EventData data = EventReader.Read(path, options, call.Terminal, call.Cancellation);
        call.Outputs.Check(data.Files);
        call.Note(data.Notes);
        call.WarnOfInput(data.Warnings);
        return data.Episodes is [{ } only]
            ? only
            : throw new InputException(
                string.Create(CultureInfo.InvariantCulture, $"{path} holds {data.Episodes.Count:N0} episodes. Give {option} one.")
            );
    }

    /// <summary>Says what the reader assumed, and which options had nothing to act on.</summary>
    public static void TellOf(this Invocation call, EventData data)
    {
        call.Note(data.Notes);
        call.WarnOfInput(data.Warnings);
    }

    private static string[] Paths(Invocation call)
    {
        string[] paths = call.Given.Texts("INPUT");
        if (call.Given.Has("--model") && Array.Find(paths, IsSpecWord) is { } word)
        {
            throw new InputException($"{word}: there is no such file. Put a spec of several words in quotes, as in --model \"a=b c=d\".");
        }

        if (paths.Contains("-") && !FrontEnd.IsInherited(0))
        {
            throw new InputException("-: standard input is closed. Pipe the events in, or name their file.");
        }

        return paths.Length > 0 || call.Given.Has("--joint") ? paths : throw call.Misuse("Give an INPUT: a file or a folder of events.");
    }

    private static bool IsSpecWord(string text) =>
        text.Split('=') is ["kernel" or "kernel-state" or "baseline" or "factor" or "marks" or "cross", _, ..] && !Path.Exists(text);
}
