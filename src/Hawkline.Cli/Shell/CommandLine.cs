using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Hawkline.Data.Options;

namespace Hawkline.Cli.Shell;

/// <summary>A parsed command line. It is the only code that knows System.CommandLine, which splits the words and prints help.</summary>
internal sealed class CommandLine
{
    private const string Tool = "hawkline";

    private readonly ParseResult _parsed;

    /// <exception cref="InputException">The command or an option is unknown, or something that is required is missing.</exception>
    public CommandLine(HawklineCommand[] commands, string[] arguments)
    {
        arguments =
            arguments.Length == 0 ? ["--help"]
            : arguments[0] == "help" ? [.. arguments.Skip(1), "--help"]
            : arguments;

        // The other commands are described only for help, or to refuse an unknown one.
        HawklineCommand[] named = Array.FindAll(commands, command => command.Name.Split(' ')[0] == arguments[0]);
        _parsed = Tree(named.Length > 0 ? named : commands)
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        string path = PathOf(_parsed.CommandResult.Command);
        if (_parsed.Action is ParseErrorAction)
        {
            throw new InputException($"{string.Join(' ', _parsed.Errors.Select(error => error.Message))} See '{path} --help'.");
        }

        Command = _parsed.Action is Chosen chosen ? chosen.Command : null;
        Given = new OptionValues(Command is null ? [] : Values(path));
    }

    /// <summary>Null if help or the version was asked for.</summary>
    public HawklineCommand? Command { get; }

    public OptionValues Given { get; }

    public void PrintHelp(Terminal terminal) =>
        _parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );

    private static Command Tree(HawklineCommand[] commands)
    {
        var root = new Command(Tool, "Models order flow with Hawkes processes.\nExample: hawkline demo --out day")
        {
            new HelpOption(),
            new VersionOption(),
        };
        Command? study = null;
        foreach (HawklineCommand command in commands)
        {
            string[] words = command.Name.Split(' ');
            if (words.Length > 1 && study is null)
            {
                const string Job = "Fits many models to many days and instruments, here or on a Slurm cluster.";
                root.Add(study = new Command(words[0], $"{Job}\nExample: {command.Example}"));
            }

            (words.Length > 1 ? study! : root).Add(Describe(command, words[^1]));
        }

        return root;
    }

    private static Command Describe(HawklineCommand command, string word)
    {
        var described = new Command(word, $"{command.Description}\nExample: {command.Example}")
        {
            Hidden = command.IsHidden,
            Action = new Chosen(command),
        };
        foreach (OptionSpec spec in command.Options)
        {
            if (spec.IsArgument)
            {
                Argument argument = spec.Repeated ? new Argument<string[]>(spec.Name) : new Argument<string>(spec.Name);
                argument.Description = spec.Help;
                argument.Arity =
                    spec.Repeated ? ArgumentArity.ZeroOrMore
                    : spec.Required ? ArgumentArity.ExactlyOne
                    : ArgumentArity.ZeroOrOne;
                described.Add(argument);
                continue;
            }

            Option option =
                spec.Value is null ? new Option<bool>(spec.Name) { Arity = ArgumentArity.Zero }
                : spec.Repeated ? new Option<string[]>(spec.Name) { HelpName = spec.Value, AllowMultipleArgumentsPerToken = spec.Greedy }
                : new Option<string>(spec.Name) { HelpName = spec.Value };
            option.Description = spec.Help;
            option.Required = spec.Required;
            described.Add(option);
        }

        return described;
    }

    private static string PathOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : command.Name;

    private bool IsOption(string text) => _parsed.CommandResult.Command.Options.Any(option => option.Name == text);

    private Dictionary<string, string[]> Values(string path)
    {
        Dictionary<string, string[]> values = [];
        foreach (SymbolResult result in _parsed.CommandResult.Children)
        {
            string[] texts = [.. result.Tokens.Select(token => token.Value)];
            if (result is OptionResult { Implicit: false } option)
            {
                // The parser takes the next option for a value that was left out.
                string name = option.Option.Name;
                values[name] =
                    texts.Length == 0 ? [OptionValues.Set]
                    : !texts.Any(IsOption) ? texts
                    : throw new InputException($"{name} has no value. Give it one, or leave it out. See '{path} --help'.");
            }
            else if (result is ArgumentResult argument && texts.Length > 0)
            {
                // The parser takes an option that it does not know for an argument.
                string? stray = Array.Find(texts, text => text.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(text));
                values[argument.Argument.Name] = stray is null
                    ? texts
                    : throw new InputException($"'{path}' has no option {Terminal.Quote(stray)}. See '{path} --help'.");
            }
        }

        return values;
    }

    /// <summary>Marks the command that the line chose. It is never invoked.</summary>
    private sealed class Chosen(HawklineCommand command) : SynchronousCommandLineAction
    {
        public HawklineCommand Command => command;

        public override int Invoke(ParseResult parseResult) => 0;
    }
}
