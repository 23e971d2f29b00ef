using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary><c>--method ls</c>.</summary>
internal sealed class SquaresMethod : FitMethod
{
    public override string Name => "ls";

    public override FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    ) => LeastSquares.Run(spec, episodes, options, machine, progress);
}
