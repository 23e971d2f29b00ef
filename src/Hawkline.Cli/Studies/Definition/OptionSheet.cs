using System.CommandLine;
using Hawkline.Cli.Commands;

namespace Hawkline.Cli.Studies.Definition;

/// <summary>
/// A command that does nothing but hold options from a study file. So a study has every option of the other commands, under the
/// same name, read and checked by the same code.
/// </summary>
internal sealed class OptionSheet : HawklineCommand
{
    private OptionSheet(Action<HawklineCommand> addOptions, CancellationToken cancellation)
        : base("study", "", "", new Terminal(TextWriter.Null, TextWriter.Null, cancellation))
    {
        Options.Clear();
        AddOption("--threads", "N", "");
        addOptions(this);
    }

    /// <summary>The options that a table sets, by their names without the dashes.</summary>
    public static SortedDictionary<string, string> Take(Setting table, Action<HawklineCommand> addOptions)
    {
        SortedDictionary<string, string> values = new(StringComparer.Ordinal);
        foreach (Option option in new OptionSheet(addOptions, CancellationToken.None).Options.Skip(1))
        {
            if (table[option.Name[2..]] is { } setting && (option is not Option<bool> || setting.Flag))
            {
                values[option.Name[2..]] = option is Option<bool> ? "true" : setting.Text;
            }
        }

        return values;
    }

    public static OptionSheet Of(
        Action<HawklineCommand> addOptions,
        IEnumerable<KeyValuePair<string, string>> values,
        CancellationToken cancellation
    )
    {
        var sheet = new OptionSheet(addOptions, cancellation);
        ParseResult parsed = sheet.Parse(
            [
                .. values.SelectMany(value =>
                    sheet.Options.Any(option => option is Option<bool> && option.Name[2..] == value.Key)
                        ? new[] { $"--{value.Key}" }
                        : [$"--{value.Key}", value.Value]
                ),
            ],
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Errors.Count > 0)
        {
            throw new InputException(parsed.Errors[0].Message);
        }

        parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        return sheet;
    }

    protected override void Run() { }
}
