using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary><c>--method mle</c>.</summary>
internal sealed class LikelihoodMethod : FitMethod
{
    public override string Name => "mle";

    public override FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    ) => MaximumLikelihood.Run(spec, episodes, options, machine, progress);
}
