using Hawkline.Data.Options;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using static System.FormattableString;

namespace Hawkline.Tests.Contract;

/// <summary>One row of the contract's table: a method of the tool, on one of its paths through the code.</summary>
/// <param name="Method">Its value of <c>--method</c>.</param>
/// <param name="Path">What sets the row apart from the method's others.</param>
internal sealed record EstimatorCase(string Method, string Path)
{
    /// <summary>A solver ends within 1e-6 of its maximum, or 0.0015 standard errors, and a weight's error here is below 0.05.</summary>
    public const double Tolerance = 1e-4;

    public static IReadOnlyList<EstimatorCase> All { get; } =
    [
        new("mle", "exponential") { Spec = _ => "kernel=exp factor=exp(x1)" },
        new("mle", "shared decay") { Spec = _ => "kernel=exp(decay=shared)" },
        new("mle", "states") { Spec = _ => "kernel=exp kernel-state=side baseline=state(side)" },
        new("mle", "general shape") { Spec = _ => "kernel=gauss" },
        new("mle", "general parts") { Spec = _ => "kernel=exp baseline=linear marks=categorical(side)", ReadsClock = true },
        new("mle", "general shared decay") { Spec = _ => "kernel=exp(decay=shared) marks=categorical(side)" },
        new("mle", "bins") { Spec = _ => "kernel=exp factor=bins(x1)" },
        new("mle", "linear") { Spec = _ => "kernel=exp factor=linear(x1)" },
        new("em", "exponential") { Spec = _ => "kernel=exp factor=exp(x1)" },
        new("ls", "fixed shapes") { Spec = unit => Invariant($"kernel=exp(decay={8 / unit:F9})+rayleigh(scale={0.3 * unit:F9})") },
        new("ls", "free shapes") { Spec = _ => "kernel=exp baseline=linear", ReadsClock = true },
        new("aslsd", "exponential") { Spec = _ => "kernel=exp", Noise = 0.02 },
        new("alternating", "bins") { Spec = _ => "kernel=exp factor=bins(x1)" },
        new("nphc", "chosen lag") { TiesExcite = true, Recovery = (100_000, 0.15) },
        new("wiener-hopf", "chosen lag"),
        new("wiener-hopf", "given lag") { HalfWidth = 1 },
        new("adm4", "chosen decay"),
    ];

    public string Name => $"{Method}, {Path}";

    /// <summary>The spec, given the factor by which the times were scaled. Null for a method of <c>branching</c>.</summary>
    public Func<double, string>? Spec { get; init; }

    /// <summary>Before the times are scaled.</summary>
    public double? HalfWidth { get; init; }

    /// <summary>How far a weight may move when the method's random draws fall on other events.</summary>
    public double Noise { get; init; } = Tolerance;

    /// <summary>
    /// The length of a path, and how near each weight must come on it. Third cumulants tell the direction of excitation only weakly,
    /// so NPHC is given a longer path and more room.
    /// </summary>
    public (decimal Length, double Error) Recovery { get; init; } = (6000, 0.06);

    /// <summary>Whether the baseline is a function of the clock, which all episodes share.</summary>
    public bool ReadsClock { get; init; }

    /// <summary>Counts in a window cannot tell a tie from a short lag, so such a method must warn of ties instead.</summary>
    public bool TiesExcite { get; init; }

    public static EstimatorCase Named(string name) => All.Single(each => each.Name == name);

    public Outcome Run(EventSeries[] episodes, Execution execution, double unit = 1, IProgress<WorkProgress>? progress = null)
    {
        if (Spec is not null)
        {
            FitOptions fitting = OptionValues.OfKeys(new Dictionary<string, string> { ["method"] = Method }).ToFitOptions();
            return Outcome.Of(
                Estimator
                    .Run(ModelSpec.Parse(Spec(unit)), episodes, fitting with { Errors = StandardErrors.Observed }, execution, progress)
                    .Model
            );
        }

        var options = new BranchingOptions
        {
            Method = BranchingMethods.Parse(Method).Value,
            HalfWidth = HalfWidth * unit,
            Threads = execution.Threads,
        };
        return Outcome.Of(
            BranchingEstimator.Estimate(episodes, options, progress, execution.Cancellation),
            Episodes.ObservedTime(episodes)
        );
    }
}
