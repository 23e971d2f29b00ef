using System.Text.Json;
using Hawkline.Cli.Output;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Prices;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline impact</c>.</summary>
internal sealed class ImpactCommand : HawklineCommand
{
    public ImpactCommand(Terminal terminal)
        : base("impact", "Finds what one event and its descendants do to the price, in a linear model.", "price.json", terminal)
    {
        AddModel();
        AddOption("--paths", "N", "The clusters to simulate for each type. Default: 100,000, or fewer near criticality.");
        AddRepeated("--up", "TYPE", "A type that moves the price up half a tick. Default: up, P+, T+, L+, C+, or the first of two.");
        AddRepeated("--down", "TYPE", "A type that moves it down.");
        AddOption("--marks", "INPUT", "For a model with marks: the events whose marks are drawn.");
        AddSeed("The same seed gives the same clusters.");
        this.AddReading();
        this.AddReport();
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        string?[] inputs = [ModelPath(), Text("--marks")];
        this.CheckReport(inputs);
        (long? paths, long seed) = (Whole("--paths", 2, 10_000_000), Seed() ?? 1);
        List<string> warnings = [];
        EventSeries? marks = this.ReadEpisode("--marks", model, "--report");
        if (marks is not null && model.Intensities.All(intensity => intensity.Impacts.Count == 0))
        {
            warnings.Add("The model has no marks, so --marks had no effect.");
        }

        var impact = new PriceImpact(model, Signs(model.Types, warnings), marks);
        var result = new ImpactResult(
            impact,
            impact.Simulate((int?)paths ?? impact.DefaultPaths, seed, Machine.With(Threads, Terminal.Cancellation), Terminal),
            seed,
            [.. warnings, .. impact.Warnings]
        );
        this.WriteReport(inputs, files => files.Save(ImpactReport.Of(result)));
        Terminal.Output.Write(
            Json
                ? JsonWriting.Document(json => Write(json, result))
                : Terminal.Plain(Summary.Of(result.Facts(), result.Tables()).ToString())
        );
        Terminal.Tell("warning", result.Warnings);
    }

    private static void Write(Utf8JsonWriter json, ImpactResult result)
    {
        json.WriteNumber("paths", result.Paths);
        json.WriteNumber("seed", result.Seed);
        json.WriteList("up", result.Impact.Signs?.Up ?? []);
        json.WriteList("down", result.Impact.Signs?.Down ?? []);
        json.WriteRows("branching", result.Impact.Branching);
        json.WriteNumber("spectralRadius", result.Impact.SpectralRadius);
        json.WriteObjects("types", result.Types, type =>
        {
            bool priced = result.Impact.Signs is not null;
            json.WriteString("type", type.Type);
            (priced ? type.Residuals.Mean : new(double.NaN, double.NaN)).Write(json, "residualImpact");
            json.WriteNumberOrNull("exactResidualImpact", priced ? type.ExactResidual : null);
            type.NoDescendants.Write(json, "noDescendants");
            json.WriteNumber("exactNoDescendants", type.ExactNoDescendants);
            type.Descendants.Mean.Write(json, "meanDescendants");
            type.RelaxationTimes.Mean.Write(json, "meanRelaxationTime");
            json.WriteObjects("relaxationTimeQuantiles", ImpactResult.Levels, level =>
            {
                json.WriteNumber("level", level);
                type.RelaxationTimes.Quantile(level).Write(json, "time");
            });
            json.WriteObjects("residualImpactDistribution", priced ? type.Residuals.Frequencies() : [], point =>
            {
                json.WriteNumber("impact", point.Value);
                point.Share.Write(json, "share");
            });
            json.WriteObjects("curve", priced ? type.Curve : [], point =>
            {
                json.WriteNumber("lag", point.Lag);
                point.Impact.Write(json, "impact");
            });
        });
        json.WriteList("warnings", result.Warnings);
    }

    private PriceSigns? Signs(IReadOnlyList<string> types, List<string> warnings)
    {
        if (Texts("--up").Length + Texts("--down").Length > 0)
        {
            return PriceSigns.Of(types, Texts("--up"), Texts("--down"));
        }

        if (PriceSigns.ByName(types) is { } named)
        {
            return named;
        }

        PriceSigns? guess = types.Count == 2 ? PriceSigns.Of(types, [types[0]], [types[1]]) : null;
        warnings.Add(
            "The model has no types up and down, so "
                + (guess is null ? "there is no price" : $"{Words.Quote(types[0])} is taken as up and {Words.Quote(types[1])} as down")
                + ". Name the types that move the price with --up and --down."
        );
        return guess;
    }
}
