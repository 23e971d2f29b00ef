using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary><c>--method aslsd</c>.</summary>
internal sealed class AslsdMethod : FitMethod
{
    public override string Name => "aslsd";

    public override void AddOptions(HawklineCommand command)
    {
        command.AddOption("--solver", "NAME", "For aslsd: adam (the default), rmsprop or momentum.");
        command.AddOption("--steps", "N", "For aslsd: the most steps for each type. Default: 4000.");
        command.AddOption(
            "--samples",
            "N",
            "For aslsd: the pairs of events that a step draws. Default: 600 times the root of the number of sources."
        );
        command.AddOption(
            "--learning-rate",
            "SHARE",
            "For aslsd: the first steps' size, as a share of each parameter's scale. Default: 0.1."
        );
        command.AddOption(
            "--tolerance",
            "SHARE",
            "For aslsd: stop at this sampling error; 0 runs every step. Default: 0.003 to 0.03, by the data's size."
        );
    }

    public override FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    ) =>
        StochasticLeastSquares.Run(spec, episodes, options, command?.Offers("--solver") == true ? Read(command) : new(), machine, progress);

    private static StochasticOptions Read(HawklineCommand command)
    {
        var usual = new StochasticOptions();
        return new StochasticOptions
        {
            Solver = command.Text("--solver") switch
            {
                null or "adam" => StochasticSolver.Adam,
                "rmsprop" => StochasticSolver.RmsProp,
                "momentum" => StochasticSolver.Momentum,
                _ => throw command.Wrong("--solver", "adam, rmsprop or momentum"),
            },
            Steps = Count("--steps") ?? usual.Steps,
            Samples = Count("--samples"),
            LearningRate = command.Number("--learning-rate", rate => rate is > 0 and <= 1, "a number above 0 and up to 1")
                ?? usual.LearningRate,
            Tolerance = command.Number("--tolerance", share => share is >= 0 and <= 1, "a number from 0 to 1"),
            Seed = (command.Offers("--seed") ? command.Seed() : null) ?? usual.Seed,
        };

        int? Count(string name) =>
            (int?)command.Number(name, count => double.IsInteger(count) && count is >= 1 and <= 1e6, "a whole number from 1 to 1,000,000");
    }
}
