using Hawkline.Text;

namespace Hawkline.Estimation.Alternating;

/// <summary>What a reader of such a fit should know.</summary>
internal static class FactorWarnings
{
    public static IEnumerable<string> Of(Intake intake, FactorProblem problem, TypeFit[] fits, AlternatingOptions choices)
    {
        (Target[] targets, IReadOnlyList<string> names) = (problem.Targets, intake.Data.Types);
        string[] types = Array.ConvertAll(targets, target => names[target.Type]);
        IEnumerable<string> Terms(Func<Target, int, double, bool> test) =>
            targets.Zip(fits).SelectMany(each =>
                each.First.Slots.Where(
                        (_, term) => each.Second.Hawkes.Weights[term] > 0 && test(each.First, term, each.Second.Hawkes.LogDecays[term])
                    )
                    .Select(slot => $"{names[slot.Source]} -> {names[each.First.Type]}")
            );

        return FitWarnings.Given([
            .. intake.Notes,
            problem.Idle.Length == 0
                ? null
                : "These covariates have no effect, because they are constant in the "
                    + $"window{(problem.Design.Low[0] > 0 ? ", or nearly always in one bin" : "")}: {Words.List(problem.Idle)}.",
            FitWarnings.Unconverged(
                types.Where((_, type) => !fits[type].Converged),
                choices.ToMaximum ? "Try fewer terms or columns." : "Raise --iterations, or add --to-maximum.",
                choices.ToMaximum ? FitWarnings.BestPoint : "those of the last iteration"
            ),
            .. FitWarnings.OfCounts(types, type => targets[type].Events, problem.Parameters),
            .. FitWarnings.OfTimeScales(
                Terms((target, term, logDecay) => target.IsSlowest(term, logDecay)),
                Terms((target, term, logDecay) => target.IsFastest(term, logDecay))
            ),
            choices is { ToMaximum: true, IsBounded: true } ? "The bounds shaped only the start: the likelihood's maximum has none." : null,
            intake.Kept.Count == intake.Data.Outlines.Count
                ? null
                : $"The estimates and the fit block cover all {Words.Count(intake.Data.Outlines.Count, "episode")}, which were streamed. "
                    + $"Residual tests, ranges and figures are of the last, {intake.Kept[^1].Name}. "
                    + "'hawkline score' gives them for any other.",
        ]);
    }
}
