using Hawkline.Diagnostics;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Estimation.Results;

/// <summary>What a reader of a fit should know: where the data was too thin, and where the estimates are not what they seem.</summary>
internal static class FitWarnings
{
    private const int FewEvents = 100,
        FewEventsPerParameter = 10;

    private const double ManyTies = 0.05,
        TrendShare = 0.1;

    public static IEnumerable<string> Of(TargetEstimate[] targets, int parameters, List<string> unseenTransitions, string? unconverged)
    {
        FitData data = targets[0].Map.Data;
        double enough = Math.Max(FewEvents, Math.Floor(FewEventsPerParameter * (double)parameters / targets.Length));
        IEnumerable<string> Types(Func<TargetEstimate, bool> test) => targets.Where(test).Select(target => data.Types[target.Map.Target]);
        return Sentences.Given([
            .. data.Notes,
            Sentences.About(Types(target => !target.Converged), types =>
                $"The fit did not converge for {types}: "
                + (unconverged ?? "these estimates are the best point found, not a maximum. Try fewer terms, states or columns.")
            ),
            Sentences.About(Types(target => target.Map.Events == 0), types =>
                $"There are no events of type {types} in the window, so the model expects next to none."
            ),
            Sentences.About(
                from target in targets
                let type = data.Types[target.Map.Target]
                let opposite = data.Spec.Images?.Opposite(type)
                let events = target.Map.Events / (opposite == type ? 2 : 1)
                where events > 0 && events < enough
                select $"{type}{(opposite is null || opposite == type ? "" : $" with {opposite}")} has {Words.Count(events, "event")}",
                counts => $"There are too few events for reliable estimates: {counts}. Use more data or a smaller model."
            ),
            Sentences.About(
                from target in targets
                from slot in target.Map.Slots
                where slot.State >= 0 && data.Counts[slot.Source] > 0 && !data.HasEvents(slot)
                select $"{data.Types[slot.Source]} in {data.StateNames[slot.State]}",
                groups => $"The window has no events of {groups}, so those kernels have weight 0."
            ),
            Sentences.About(unseenTransitions, rows => $"No transition was seen for {rows}, so such an event is taken to keep the state."),
            .. data.Baseline.Labels?.Warnings("the baseline there is the mean rate") ?? [],
            .. data.Factor?.Warnings(Array.ConvertAll(targets, target => target.X[target.Map.FactorStart..])) ?? [],
            .. OfShapes(targets),
            .. OfLinks(targets),
        ]);
    }

    public static IEnumerable<string> Of(ModelScore score) =>
        Sentences.Given([
            Sentences.About(score.Types.Where(type => !double.IsFinite(type.LogLikelihood)).Select(type => type.Type), types =>
                $"The model gives no intensity to an event of type {types}, so it has no log-likelihood, AIC or BIC. "
                + $"{OptionName.Method.With("mle")} gives every event some."
            ),
            score.TiedShare < ManyTies
                ? null
                : $"{Words.Fixed(100 * score.TiedShare, 0)}% of the events share a timestamp, and cannot excite each other. "
                    + $"Compare with {OptionName.Ties.With("jitter")} or {OptionName.Ties.With("last")}.",
        ]);

    private static string?[] OfLinks(TargetEstimate[] targets) =>
        [
            Sentences.About(targets.SelectMany(target => CancellingTerms.At(target.Map, target.X).Select(target.Map.NameOf)), terms =>
                $"Two terms of {terms} have opposite signs and nearly the same shape. Their sum is measured, but neither weight is. "
                + "A kernel that starts low, such as gamma, may say the same in one term."
            ),
            Sentences.About(
                from target in targets
                from slot in Enumerable.Range(0, target.Map.Slots.Length)
                let weight = target.Map.CoordinateOf(slot, 0)
                where weight >= 0 && target.X[weight] < 0 && target.X[weight] <= target.Map.Coordinates[weight].Low
                select target.Map.NameOf(slot),
                terms => $"A weight of {terms} is at its lowest bound: no event comes while that term acts, so its depth is unknown."
            ),
            Sentences.About(
                from target in targets
                from slot in Enumerable.Range(0, target.Map.Slots.Length)
                where
                    target.Map.Part(1 + slot, target.X) is KernelTerm { Weight: < 0 } term
                    && term.Shape.TimeScale > TrendShare * Math.Exp(-target.Map.Data.Scales.Slowest)
                select target.Map.NameOf(slot),
                terms =>
                    $"A negative term of {terms} lasts over a tenth of the window. It may follow a fall in activity, and then forbid later "
                    + "events. Try a baseline of steps, or fixed decays."
            ),
            Sentences.About(
                from target in targets
                where target.Map.Events > 0 && target.Map.HasLeastScale(target.X)
                select target.Map.Data.Types[target.Map.Target],
                types =>
                    $"The softplus's scale is at its lowest bound for {types}, where it is as good as a relu. "
                    + "To forbid fewer new events, hold a larger one, as in link=softplus(0.05)."
            ),
        ];

    private static string?[] OfShapes(TargetEstimate[] targets)
    {
        TimeScales scales = targets[0].Map.Data.Scales;
        (List<string> slowest, List<string> fastest, List<string> longTailed, List<string> bounded) = ([], [], [], []);
        foreach ((ParameterMap map, double[] x, _, _) in targets)
        {
            for (int slot = 0; slot < map.Slots.Length; slot++)
            {
                if (map.Part(1 + slot, x) is not KernelTerm { IsActive: true } term)
                {
                    continue;
                }

                if (map.Slots[slot].Spec.IsPlainExponential)
                {
                    double logDecay = map.CoordinateOf(slot, 1) is >= 0 and int decay ? x[decay] : double.NaN;
                    (
                        logDecay <= scales.Slowest + 1e-6 ? slowest
                        : logDecay >= scales.Fastest - 1e-6 ? fastest
                        : null
                    )?.Add(map.NameOf(slot));
                    continue;
                }

                longTailed.AddRange(term.Shape.Integral(Math.Exp(-scales.Slowest) - term.Delay) < 0.8 ? [map.NameOf(slot)] : []);
                bounded.AddRange(
                    from each in map.EffectsOn(1 + slot)
                    let coordinate = map.Coordinates[each.Coordinate]
                    where x[each.Coordinate] >= coordinate.High || (coordinate.IsLog && x[each.Coordinate] <= coordinate.Low)
                    select $"{term.ParameterNames[each.Effect.Parameter]} of {map.NameOf(slot)}"
                );
            }
        }

        return
        [
            Sentences.About(slowest, terms =>
                $"A time scale is as long as the window for {terms}. "
                + "Such a term follows a trend in activity, and its weight overstates the excitation."
            ),
            Sentences.About(fastest, terms =>
                $"A time scale is below the smallest gap between events for {terms}, so the clock is too coarse to measure it."
            ),
            Sentences.About(longTailed, terms =>
                $"Over a fifth of the mass lies at lags longer than the window for {terms}. "
                + "The data cannot show that part, so the weight overstates the excitation."
            ),
            Sentences.About(bounded, names =>
                $"The data's time scales cannot measure the {names}, which ended at a bound. Another kind of kernel may suit it better."
            ),
            Sentences.About(targets.SelectMany(target => target.HeldKernels), terms =>
                $"A term of {terms} shrank onto a few lags that lie together by chance, so it is held at a wider shape. "
                + "It has little to explain: try fewer terms, or cross=none."
            ),
        ];
    }
}
