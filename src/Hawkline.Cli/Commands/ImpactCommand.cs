using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Prices;
using Hawkline.Reports.Output;
using Hawkline.Reports.Prices;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline impact</c>.</summary>
internal sealed class ImpactCommand()
    : HawklineCommand(
        "impact",
        "Finds what one event and its descendants do to the price, in a linear model such as that of 'fit --model price-exp'.",
        "price.json --report impact.html"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--paths", "N", "The clusters to simulate for each type. Default: 100,000, or fewer near criticality."),
            new("--up", "TYPE", "A type that moves the price up half a tick. Default: up, P+, T+, L+, C+, or the first of two.")
            {
                Repeated = true,
            },
            new("--down", "TYPE", "A type that moves it down.") { Repeated = true },
            new("--marks", "INPUT", "For a model with marks: the events whose marks are drawn."),
            .. OutputPaths.ReportOptions,
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        HawkesModel model = call.ReadModel();
        (int? paths, long seed) = (call.Given.Count("--paths", 2, 10_000_000), call.Given.Seed);
        call.Outputs.Check();
        List<string> warnings = [];
        EventSeries? marks = call.ReadEpisode("--marks", model);
        if (marks is not null && model.Intensities.All(intensity => intensity.Impacts.Count == 0))
        {
            warnings.Add("The model has no marks, so --marks had no effect.");
        }

        var impact = new PriceImpact(model, Signs(call.Given, model.Types, warnings), marks);
        TypeImpact[] types = impact.Simulate(paths ?? impact.DefaultPaths, seed, call.Execution, call.Terminal);
        var result = new ImpactResult(impact, types, seed, [.. warnings, .. impact.Warnings]);

        call.Warn(result.Warnings);
        call.Outputs.Report(files => files.Save(ImpactReport.Of(result)));
        call.Show(json => ImpactJson.Write(json, result), () => new Page(result.Facts()).Tables(result.Tables()));
    }

    private static PriceSigns? Signs(OptionValues given, IReadOnlyList<string> types, List<string> warnings)
    {
        if (given.Has("--up") || given.Has("--down"))
        {
            return PriceSigns.Of(types, given.Texts("--up"), given.Texts("--down"));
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
