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

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("hawkline", "Models order flow with Hawkes processes. Try 'hawkline demo'.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (Type type in typeof(App).Assembly.GetTypes().Where(IsCommand).OrderBy(type => type.Name, StringComparer.Ordinal))
        {
            root.Add((Command)Activator.CreateInstance(type, terminal)!);
        }

        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
                throw new InputException(
                    $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'hawkline {command}--help'."
                );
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
            (int code, string message) = fault switch
            {
                OperationCanceledException => (Interrupted, "interrupted."),
                InputException => (BadInput, fault.Message),
                ExplosionException or IOException or UnauthorizedAccessException => (Failed, fault.Message),
                OutOfMemoryException => (Failed, "there is not enough memory. Use a shorter window, fewer inputs, or fewer threads."),
                _ => (Failed, $"this is a fault in Hawkline; please report it with the command. {fault.GetType().Name}: {fault.Message}"),
            };
            terminal.Tell("error", message);
            return code;
        }
    }

    private static bool IsCommand(Type type) =>
        type.Namespace == typeof(HawklineCommand).Namespace && !type.IsAbstract && type.IsSubclassOf(typeof(Command));
}
