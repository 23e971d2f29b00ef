using Hawkline.Data;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>--joint NAME=INPUT</c>: several instruments as one process.</summary>
internal static class JointOption
{
    private const string Name = "--joint";

    public static void AddJoint(this HawklineCommand command) =>
        command.AddRepeated(
            Name,
            "NAME=INPUT",
            "An instrument of one joint process, with types such as NAME:buy. Give one for each, in place of INPUT. "
                + "A model's columns are NAME:COLUMN, and plain ones are the first instrument's."
        );

    /// <summary>Null if the option was not given. Any INPUT is the first instrument, named after its file.</summary>
    public static EventData? ReadJoint(this HawklineCommand command, ReadOptions options)
    {
        if (!command.Offers(Name) || command.Texts(Name) is not { Length: > 0 } texts)
        {
            return null;
        }

        (string Instrument, string Path)[] named = Array.ConvertAll(texts, Split);
        string[] plain = command.Inputs();
        string first = plain.Length > 0 ? JointReader.NameOf(plain[0]) : "";
        if (named.Any(input => input.Instrument == first))
        {
            throw new InputException(
                $"{plain[0]} would be named {Words.Quote(first)}, which {Name} uses too. Name every instrument with {Name} NAME=INPUT."
            );
        }

        return JointReader.Read(
            [.. plain.Select(path => (first, path)), .. named],
            options,
            command.Terminal,
            command.Terminal.Cancellation
        );
    }

    private static (string, string) Split(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } instrument, { Length: > 0 } path]
            ? (instrument, path)
            : throw new InputException($"{Name} is {Words.Quote(text)}. Give a name and an input, such as AAPL=aapl_message_1.csv.");
}
