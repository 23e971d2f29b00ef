using Hawkline.Cli.Commands.Methods;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Estimation;
using Hawkline.Estimation.Alternating;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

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
        AddOption("--start", "MODEL", "Start from a model file, whose spec and data options become the defaults.");
        AddFitting(this);
        this.AddUncertainty();
        this.AddReport();
        this.AddData();
    }

    /// <summary>Adds <c>--method</c>, <c>--search</c> and every method's own options.</summary>
    public static void AddFitting(HawklineCommand command)
    {
        command.AddOption("--method", "NAME", $"The estimator: {MethodOptions.Names}. Default: mle.");
        command.AddOption("--search", "EFFORT", "How hard to look past local optima: local, normal (the default) or thorough.");
        MethodOptions.AddAll(command);
    }

    /// <summary>Reads what <see cref="AddFitting"/> added, and refuses what the method cannot do.</summary>
    public static (FitMethod Method, FitOptions Options) FittingOf(HawklineCommand command, ModelSpec? spec)
    {
        FitMethod method = MethodOptions.Chosen(command);
        method.Check(spec, command);
        var options = new FitOptions
        {
            Threads = command.Threads,
            Search = command.Text("--search") switch
            {
                null or "normal" => Search.Normal,
                "local" => Search.Local,
                "thorough" => Search.Thorough,
                _ => throw command.Wrong("--search", "local, normal or thorough"),
            },
        };
        return (method, command.Offers("--se") ? command.WithUncertainty(options) : options);
    }

    /// <summary>Fits, saves and prints.</summary>
    public static void Fit(HawklineCommand command, FitMethod method, EventData data, ModelSpec spec, FitOptions options, string? path)
    {
        options = options with { Data = data.Settings };
        FitResult result = method.Fit(spec, data.Episodes, options, MachineOf(command), command.Terminal, command);
        Show(command, command.Bootstrapped(result, method, spec, options), spec, data, path);
    }

    protected override void Run()
    {
        HawkesModel? start = Text("--start") is { } file ? HawkesModel.Load(file) : null;
        ModelSpec? spec =
            Text("--model") is { } text ? ModelSpec.Parse(text)
            : start is not null ? ModelSpec.Of(start)
            : Text("--method") == AlternatingMethod.Word ? ModelSpec.Parse(AlternatingMethod.DefaultModel)
            : null;
        (FitMethod method, FitOptions options) = FittingOf(this, spec);
        options = options with { Start = start };
        OutputPath("--out", Inputs());
        this.CheckReport([Text("--start"), .. Inputs()]);
        DataSettings settings = start?.Data ?? new DataSettings { Scheme = spec?.DefaultScheme };
        IEnumerable<string>? columns = spec is not null && BookCovariates.IsOpen(spec.Columns) ? null : spec?.Columns ?? [];
        if (spec is not null && Streams(method, spec))
        {
            FitStream(method, spec, options, this.Reading(settings, columns) with { From = Time("--from"), To = Time("--to") });
            return;
        }

        EventData data = this.ReadInputs(settings, columns);
        Fit(this, method, data, spec ?? ModelSpec.Parse(data.HasBook ? BookModel : TableModel), options, OutputPath("--out", data.Files));
    }

    private static Machine MachineOf(HawklineCommand command) => Machine.With(command.Threads, command.Terminal.Cancellation);

    /// <summary>The file comes first, so that nothing is printed about a model that could not be saved.</summary>
    private static void Show(HawklineCommand command, FitResult result, ModelSpec spec, EventData data, string? path)
    {
        if (path is not null)
        {
            result.Model.Save(path);
        }

        command.Terminal.Output.Write(command.Json ? result.Model.ToJson() : Terminal.Plain(FitPage.Of(result, spec, data)));
        command.Terminal.Tell("warning", result.Model.Fit!.Warnings);
        command.WriteFitReport(result, spec, data);
    }

    /// <summary>The bootstrap and a joint process need all the episodes at once.</summary>
    private bool Streams(FitMethod method, ModelSpec spec) =>
        method is AlternatingMethod or LikelihoodMethod
        && AlternatingFit.Streams(spec)
        && Text("--bootstrap") is null
        && Texts("--joint") is [];

    /// <summary>Fits the episodes as they are read, so that they need not fit in memory together.</summary>
    private void FitStream(FitMethod method, ModelSpec spec, FitOptions options, ReadOptions reading)
    {
        EventStream stream = EventReader.Open(Inputs(), reading, Terminal, Terminal.Cancellation);
        string? path = OutputPath("--out", stream.DataOf([]).Files);
        IEnumerable<EventSeries> Episodes()
        {
            foreach (EventSeries episode in stream.Episodes())
            {
                yield return episode;
            }

            this.TellOf(stream.DataOf([]));
        }

        AlternatingOptions choices = method is AlternatingMethod ? AlternatingMethod.OptionsOf(this) : AlternatingOptions.MaximumOnly;
        FitResult result = AlternatingFit.Run(
            spec,
            Episodes(),
            options with
            {
                Data = stream.Settings,
            },
            choices,
            MachineOf(this),
            Terminal
        );
        Show(this, result, spec, stream.DataOf(((AlternatingDetail)result.Detail!).Outlines), path);
    }
}
