using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Hawkline.Cli.Commands;
using Hawkline.Simulation;

namespace Hawkline.Cli;

/// <summary>Picks the command, and turns every way that it can end into a message and an exit code.</summary>
internal static class App
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;

    public static readonly string[] Names =
    [
        "demo",
        "events",
        "describe",
        "fit",
        "score",
        "compare",
        "branching",
        "simulate",
        "forecast",
        "impact",
        "decluster",
        "study",
        "models",
    ];

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("hawkline", "Models order flow with Hawkes processes. Try 'hawkline demo'.")
        {
            new HelpOption(),
            new VersionOption(),
        };

        // Making a command costs its compilation, so the others are made only for help, or to suggest one.
        foreach (string name in arguments is [{ } first, ..] && Names.Contains(first) ? [first] : Names)
        {
            root.Add(Make(name, terminal));
        }

        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                string command = PathOf(parsed.CommandResult.Command);
                throw new InputException($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See '{command} --help'.");
            }

            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            return code == Done ? Done : BadInput;
        }
        catch (Exception fault)
        {
            (int code, string message) = Explain(fault);
            terminal.Tell("error", message);
            return code;
        }
    }

    /// <summary>The exit code and the words for whatever stopped a job.</summary>
    public static (int Code, string Message) Explain(Exception fault) =>
        fault switch
        {
            OperationCanceledException => (Interrupted, "interrupted."),
            InputException => (BadInput, fault.Message),
            JobFailedException or ExplosionException or IOException or UnauthorizedAccessException => (Failed, fault.Message),
            OutOfMemoryException => (Failed, "there is not enough memory. Use a shorter window, fewer inputs, or fewer threads."),
            _ => (Failed, $"this is a fault in Hawkline; please report it with the command. {fault.GetType().Name}: {fault.Message}"),
        };

    /// <summary>A command as it is typed, such as <c>hawkline study run</c>.</summary>
    public static string PathOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : command.Name;

    private static Command Make(string name, Terminal terminal) =>
        name switch
        {
            "demo" => new DemoCommand(terminal),
            "events" => new EventsCommand(terminal),
            "describe" => new DescribeCommand(terminal),
            "fit" => new FitCommand(terminal),
            "score" => new ScoreCommand(terminal),
            "compare" => new CompareCommand(terminal),
            "branching" => new BranchingCommand(terminal),
            "simulate" => new SimulateCommand(terminal),
            "forecast" => new ForecastCommand(terminal),
            "impact" => new ImpactCommand(terminal),
            "decluster" => new DeclusterCommand(terminal),
            "study" => new StudyCommand(terminal),
            _ => new ModelsCommand(terminal),
        };
}
