using System.CommandLine;
using Hawkline.Papers.Running;

namespace Hawkline.Papers;

/// <summary>Runs the papers' simulation studies, and sets the results beside theirs. docs/papers.md reports a run.</summary>
internal static class Program
{
    private static readonly Argument<string[]> Names = new("STUDY")
    {
        Description = $"A paper, or one of its studies. By default all: {string.Join(", ", Study.All.Select(study => study.Name))}.",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The folder for papers.html, the figures, and each repetition's result.",
        Required = true,
    };

    private static readonly Option<string> Malaria = new("--malaria")
    {
        Description = "The cases of Unwin et al., as CSV with the column time_jitter. Labyad's table 5.1 is skipped without them.",
    };

    private static readonly Option<bool> Full = new("--full") { Description = "Run all of the papers' repetitions. It takes hours." };

    private static readonly Option<int?> Repetitions = new("--repetitions")
    {
        Description = "Run this many of each, or as many as --full would if those are fewer.",
    };

    private static readonly Option<double?> Scale = new("--scale")
    {
        Description = "Shorten the paths to this share, such as 0.01, for a trial. The verdicts then mean nothing.",
    };

    private static readonly Option<bool> Resume = new("--resume") { Description = "Use the results that the folder holds already." };

    private static readonly Option<int?> Threads = new("--threads") { Description = "By default all cores. It changes no result." };

    private static int Main(string[] args)
    {
        var command = new RootCommand("Reproduces the simulation studies of the papers behind Hawkline.")
        {
            Names,
            Out,
            Malaria,
            Full,
            Repetitions,
            Scale,
            Resume,
            Threads,
        };
        command.SetAction(Run);

        // Ctrl-C ends the process at once: every finished repetition is on disk.
        return command.Parse(args).Invoke(new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    private static int Run(ParseResult given)
    {
        try
        {
            if (given.GetValue(Full) && given.GetValue(Repetitions) is not null)
            {
                throw new InputException("--full and --repetitions both set the repetitions. Give one of them.");
            }

            var settings = new Settings(given.GetRequiredValue(Out))
            {
                Malaria = given.GetValue(Malaria),
                Repetitions = given.GetValue(Full) ? int.MaxValue : given.GetValue(Repetitions),
                Scale = given.GetValue(Scale) ?? 1,
                Resume = given.GetValue(Resume),
                Threads = given.GetValue(Threads),
            };
            Study.Run(Study.Named(given.GetValue(Names) ?? []), settings, Console.Out, Console.Error);
            return 0;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(fault.Message);
            return 2;
        }
    }
}
