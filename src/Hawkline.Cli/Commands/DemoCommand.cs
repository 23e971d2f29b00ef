using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Demo;
using Hawkline.Data.Options;
using Hawkline.Estimation;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline demo</c>.</summary>
internal sealed class DemoCommand()
    : HawklineCommand("demo", "Writes a simulated LOBSTER day, fits it, and prints the summary.", "--out day")
{
    protected override OptionSpec[] OwnOptions =>
        [
            new("--out", "DIR", "Keep the day's two files, the fitted model and the true one here."),
            OptionSpec.Seed,
            .. OutputPaths.ReportOptions,
        ];

    public override void Run(Invocation call)
    {
        (string? kept, long seed) = (call.Given.Text("--out"), call.Given.Seed);
        if (kept is null)
        {
            FrontEnd.InTemporaryFolder(folder => Fit(call, folder, seed, modelFile: null));
            call.Note("This day is simulated. Give --out DIR to keep its files.");
            return;
        }

        Directory.CreateDirectory(kept.Length > 0 && !File.Exists(kept) ? kept : throw call.Given.Wrong("--out", "a folder, not a file"));
        string messages = Fit(call, kept, seed, Path.Combine(kept, "model.json")),
            truth = Path.Combine(kept, "true-model.json");
        DemoDay.Truth.Save(truth);
        call.Note($"This day is simulated, from {truth}. The same fit is: hawkline fit {messages}");
    }

    /// <summary>Returns the day's message file.</summary>
    private static string Fit(Invocation call, string folder, long seed, string? modelFile)
    {
        call.Outputs.Check();
        string messages = DemoDay.Save(folder, seed, call.Cancellation);
        EventData data = EventReader.Read(messages, options: null, call.Terminal, call.Cancellation);
        call.Outputs.Check(data.Files);
        var options = new FitOptions { Data = data.Settings, Errors = StandardErrors.Automatic, Threads = call.Threads };
        FitResult fit = Estimator.Fit(DefaultSpecs.For(data), data.Episodes, options, call.Terminal, call.Cancellation);
        FitCommand.Show(call, fit, data, modelFile, dataName: "a simulated day");
        return messages;
    }
}
