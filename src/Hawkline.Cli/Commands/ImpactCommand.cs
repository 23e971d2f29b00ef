using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Models;
using Hawkline.Prices;
using Hawkline.Reports;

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
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        var options = new PriceImpactOptions
        {
            Paths = given.Count("--paths", 2, 10_000_000),
            Seed = given.Seed,
            Up = given.Texts("--up"),
            Down = given.Texts("--down"),
            Threads = call.Threads,
        };
        call.Outputs.Check();
        options = options with { Marks = call.ReadEpisode("--marks", model) };

        call.Show(PriceImpact.Of(model, options, call.Terminal, call.Cancellation).Summary());
    }
}
