using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary>Options whose value is an input of one episode, read as a model's own data was.</summary>
internal static class EpisodeOptions
{
    /// <param name="command">The running command.</param>
    /// <param name="option">The option that names the input.</param>
    /// <param name="model">The model that will read it.</param>
    /// <param name="output">An option whose file may not be one of the input's.</param>
    public static EventSeries? ReadEpisode(this HawklineCommand command, string option, HawkesModel model, string output)
    {
        if (command.Text(option) is not { } path)
        {
            return null;
        }

        EventData data = EventReader.Read(
            path,
            command.Reading(model.Data, model.Columns),
            command.Terminal,
            command.Terminal.Cancellation
        );
        command.Terminal.Tell("note", data.Notes);
        command.OutputPath(output, data.Files);
        return data.Episodes is [{ } only]
            ? only
            : throw new InputException($"{path} holds {Words.Count(data.Episodes.Count, "episode")}. Give {option} one.");
    }
}
