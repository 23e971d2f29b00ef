using Hawkline.Text;

namespace Hawkline.Estimation.Alternating;

/// <summary>What a reader of such a fit should know.</summary>
internal static class FactorWarnings
{
    private const int FewEventsPerParameter = 10,
        MostListed = 6;

    public static IEnumerable<string> Of(Intake intake, FactorProblem problem, TypeFit[] fits, AlternatingOptions choices)
    {
        string? About(Func<Target, TypeFit, bool> test, Func<string, string> sentence) =>
            problem.Targets.Where((target, type) => test(target, fits[type])).Select(target => intake.Data.Types[target.Type]).ToList()
                is { Count: > 0 } types
                ? sentence(Words.List(types, MostListed))
                : null;

        string?[] warnings =
        [
            .. intake.Notes,
            problem.Idle.Length == 0
                ? null
                : "These covariates have no effect, because they are constant in the "
                    + $"window{(problem.Design.Low[0] > 0 ? ", or nearly always in one bin" : "")}: {Words.List(problem.Idle)}.",
            About(
                (_, fit) => !fit.Converged,
                types =>
                    $"The fit did not converge for {types}: "
                    + (
                        choices.ToMaximum
                            ? "these estimates are the best point found, not a maximum. Try fewer terms or columns."
                            : "these are the estimates of the last iteration. Raise --iterations, or add --to-maximum."
                    )
            ),
            About(
                (target, _) => target.Events == 0,
                types => $"There are no events of type {types} in the window, so the model expects next to none."
            ),
            About(
                (target, _) => target.Events > 0 && target.Events < FewEventsPerParameter * problem.Parameters,
                types =>
                    $"There are too few events of type {types} for reliable estimates of "
                    + $"{Words.Count(problem.Parameters, "parameter")} each. "
                    + "Use more data or fewer columns."
            ),
            About(
                (target, fit) => HasScaleAtEnd(target, fit.Hawkes),
                types =>
                    $"A time scale of {types} is as long as the window or as short as the smallest gap between events, "
                    + "so the data cannot measure it."
            ),
            choices is { ToMaximum: true, IsBounded: true } ? "The bounds shaped only the start: the likelihood's maximum has none." : null,
            intake.Kept.Count == intake.Data.Outlines.Count
                ? null
                : $"The estimates and the fit block cover all {Words.Count(intake.Data.Outlines.Count, "episode")}, which were streamed. "
                    + $"Residual tests, ranges and figures are of the last, {intake.Kept[^1].Name}. "
                    + "'hawkline score' gives them for any other.",
        ];
        return warnings.OfType<string>();
    }

    private static bool HasScaleAtEnd(Target target, HawkesTerm hawkes) =>
        hawkes.LogDecays.Where((logDecay, term) => hawkes.Weights[term] > 0 && target.IsAtEnd(term, logDecay)).Any();
}
