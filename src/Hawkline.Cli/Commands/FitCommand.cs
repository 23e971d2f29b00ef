using Hawkline.Cli.Commands.Methods;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline fit</c>.</summary>
internal sealed class FitCommand : HawklineCommand
{
    public const string BookModel = "msd-I-S1-3",
        TableModel = "std-1";

    public FitCommand(Terminal terminal)
        : base("fit", "Fits a model, and prints a summary.", "day_message_1.csv --model ksd-I-1 --out model.json", terminal)
    {
        AddOption(
            "--model",
            "SPEC",
            $"A preset or words; see 'hawkline models'. Default: {BookModel} for order books, {TableModel} for tables."
        );
        AddOption("--out", "FILE", "Write the model file.");
        AddOption("--method", "NAME", $"The estimator: {MethodNames}. Default: mle.");
        AddOption("--start", "MODEL", "Start from a model file, whose spec and data options become the defaults.");
        AddOption("--search", "EFFORT", "How hard to look past local optima: local, normal (the default) or thorough.");
        foreach (FitMethod method in FitMethod.All)
        {
            method.AddOptions(this);
        }

        this.AddData();
    }

    private static string MethodNames => Words.List(FitMethod.All.Select(method => method.Name));

    /// <summary>Fits, saves and prints. The file comes first, so that nothing is printed about a model that could not be saved.</summary>
    public static void Fit(HawklineCommand command, FitMethod method, EventData data, ModelSpec spec, FitOptions options, string? path)
    {
        Terminal terminal = command.Terminal;
        FitResult result = method.Fit(
            spec,
            data.Episodes,
            options with
            {
                Data = data.Settings,
            },
            Machine.With(options.Threads, terminal.Cancellation),
            terminal,
            command
        );
        if (path is not null)
        {
            result.Model.Save(path);
        }

        terminal.Output.Write(command.Json ? result.Model.ToJson() : Terminal.Plain(FitPage.Of(result, spec, data)));
        terminal.Tell("warning", result.Model.Fit!.Warnings);
    }

    protected override void Run()
    {
        FitMethod method =
            FitMethod.All.FirstOrDefault(each => each.Name == (Text("--method") ?? "mle"))
            ?? throw Wrong("--method", $"one of: {MethodNames}");
        var options = new FitOptions
        {
            Threads = Threads,
            Start = Text("--start") is { } start ? HawkesModel.Load(start) : null,
            Search = Text("--search") switch
            {
                null or "normal" => Search.Normal,
                "local" => Search.Local,
                "thorough" => Search.Thorough,
                _ => throw Wrong("--search", "local, normal or thorough"),
            },
        };
        ModelSpec? spec =
            Text("--model") is { } text ? ModelSpec.Parse(text)
            : options.Start is null ? null
            : ModelSpec.Of(options.Start);
        OutputPath("--out", Inputs());
        EventData data = this.ReadInputs(options.Start?.Data, spec?.Columns ?? []);
        Fit(this, method, data, spec ?? ModelSpec.Parse(data.HasTable ? TableModel : BookModel), options, OutputPath("--out", data.Files));
    }
}
