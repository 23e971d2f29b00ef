using Hawkline.Cli.Commands.Methods;
using Hawkline.Data;
using Hawkline.Data.Demo;
using Hawkline.Estimation;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline demo</c>.</summary>
internal sealed class DemoCommand : HawklineCommand
{
    public DemoCommand(Terminal terminal)
        : base("demo", "Writes a simulated LOBSTER day, fits it, and prints the summary.", "--out demo", terminal)
    {
        AddOption("--out", "DIR", "Keep the day's two files, the fitted model and the true one here.");
        AddSeed("The same seed gives the same day.");
        this.AddReport();
    }

    protected override void Run()
    {
        (string? kept, long seed) = (Text("--out"), Seed() ?? 1);
        if (kept is "" || File.Exists(kept))
        {
            throw Wrong("--out", "a folder, not a file");
        }

        DirectoryInfo folder = kept is null ? Directory.CreateTempSubdirectory("hawkline-demo-") : Directory.CreateDirectory(kept);
        using Unfinished? unfinished = kept is null ? new Unfinished(folder.FullName) : null;
        try
        {
            this.CheckReport([]);
            string messages = DemoDay.Write(kept ?? folder.FullName, seed, Terminal.Cancellation).Messages;
            EventData data = EventReader.Read(messages, options: null, Terminal, Terminal.Cancellation);
            FitCommand.Fit(
                this,
                new LikelihoodMethod(),
                data,
                ModelSpec.Parse(FitCommand.BookModel),
                new FitOptions { Threads = Threads },
                kept is null ? null : Path.Combine(kept, "model.json")
            );
            if (kept is not null)
            {
                DemoDay.Truth.Save(Path.Combine(kept, "true-model.json"));
            }

            Terminal.Tell(
                "note",
                kept is null
                    ? "This day is simulated. Give --out DIR to keep its files."
                    : $"This day is simulated, from {Path.Combine(kept, "true-model.json")}. The same fit is: hawkline fit {messages}"
            );
        }
        finally
        {
            if (kept is null)
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
