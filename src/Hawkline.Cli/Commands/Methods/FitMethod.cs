using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary>One value of <c>--method</c>, with the options that only it has.</summary>
internal abstract class FitMethod
{
    public static IReadOnlyList<FitMethod> All { get; } =
    [new AlternatingMethod(), new AslsdMethod(), new EmMethod(), new LikelihoodMethod(), new SquaresMethod()];

    public abstract string Name { get; }

    public virtual void AddOptions(HawklineCommand command) { }

    /// <summary>Refuses wrong values of its options, and a spec that it cannot fit, before any data is read.</summary>
    public virtual void Check(ModelSpec? spec, HawklineCommand command) { }

    /// <summary>Fits with the method's own options as the command has them, or with their defaults where there is no command.</summary>
    public abstract FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    );
}
