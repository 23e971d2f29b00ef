using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary><c>--method em</c>.</summary>
internal sealed class EmMethod : FitMethod
{
    public override string Name => "em";

    public override FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    ) => MaximumLikelihood.Run(spec, episodes, options with { Em = true }, machine, progress);
}
