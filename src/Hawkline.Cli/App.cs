using Hawkline.Cli.Commands;
using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies;

namespace Hawkline.Cli;

/// <summary>Picks the command, and turns every way that it can end into a message and an exit code.</summary>
internal static class App
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;

    /// <summary>In the order of help.</summary>
    public static readonly HawklineCommand[] Commands =
    [
        new DemoCommand(),
        new EventsCommand(),
        new DescribeCommand(),
        new FitCommand(),
        new ScoreCommand(),
        new CompareCommand(),
        new BranchingCommand(),
        new SimulateCommand(),
        new ForecastCommand(),
        new PredictCommand(),
        new ExecuteCommand(),
        new RealismCommand(),
        new ImpactCommand(),
        new DeclusterCommand(),
        new RunCommand(),
        new PlanCommand(),
        new StatusCommand(),
        new GatherCommand(),
        new WorkCommand(),
        new ModelsCommand(),
    ];

    public static int Run(string[] arguments, Terminal terminal)
    {
        using IDisposable wording = OptionName.WordAs(option => option.Flag);
        Invocation? call = null;
        try
        {
            CommandLine line = Check(arguments);
            if (line.Command is not { } command)
            {
                line.PrintHelp(terminal);
                return Done;
            }

            command.Run(call = new Invocation(command, line.Given, terminal));
            return Done;
        }
        catch (Exception fault)
        {
            call?.TellWarnings();
            terminal.Tell("error", FrontEnd.Explain(fault));
            return fault switch
            {
                OperationCanceledException => Interrupted,
                InputException => BadInput,
                _ => Failed,
            };
        }
    }

    /// <summary>Parses a command line, and runs nothing.</summary>
    /// <exception cref="InputException">The command or an option is unknown, or something that is required is missing.</exception>
    public static CommandLine Check(string[] arguments) => new(Commands, arguments);
}
