using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>What a reader of a fit should know: where the data was too thin, and where the estimates are not what they seem.</summary>
internal static class FitWarnings
{
    public const string BestPoint = "the best point found, not a maximum";

    private const int FewEvents = 100,
        FewEventsPerParameter = 10,
        MostListed = 6;

    private const double ManyTies = 0.05;

    /// <summary>The warnings of any estimator, which need only know which types converged.</summary>
    public static IEnumerable<string> OfData(FitData data, bool[] converged, int parameters, List<string> unseenTransitions) =>
        Given([
            Unconverged(data.Types.Where((_, type) => !converged[type]), "Try fewer terms or states."),
            .. OfCounts(data.Types, type => data.Counts[type], (double)parameters / data.Types.Length),
            About(
                Enumerable
                    .Range(0, data.Types.Length)
                    .SelectMany(data.SlotsOf)
                    .Where(slot => IsEmptyState(data, slot))
                    .Select(slot => $"{data.Types[slot.Source]} in {data.StateNames[slot.State]}"),
                groups => $"The window has no events of {groups}, so those kernels have weight 0."
            ),
            About(unseenTransitions, rows => $"No transition was seen for {rows}, so such an event is taken to keep the state."),
            About(Unseen(data.Book.Rates), labels => $"The window never has {labels}, so the baseline there is the mean rate."),
            About(Unseen(data.Book.Table), labels => $"The window never has {labels}, so the factor there is 1."),
            About(Empty(data, data.Book.Rates).Concat(Empty(data, data.Book.Table)), cells =>
                $"There are no events of {cells}, so the model expects next to none there."
            ),
            About(data.Spec.ExpColumns.Where((_, index) => data.Book.Reaches[index] == 0), columns =>
                $"The value of {columns} never changes in the window, so its coefficient is 0."
            ),
        ]);

    public static string? Unconverged(IEnumerable<string> types, string mend, string estimates = BestPoint) =>
        About(types, list => $"The fit did not converge for {list}: these estimates are {estimates}. {mend}");

    /// <summary>The types that have no events, and those that have too few for so many parameters each.</summary>
    public static IEnumerable<string> OfCounts(IReadOnlyList<string> types, Func<int, long> eventsOf, double parameters)
    {
        double enough = Math.Max(FewEvents, Math.Floor(FewEventsPerParameter * parameters));
        IEnumerable<int> thin = Enumerable.Range(0, types.Count).Where(type => eventsOf(type) > 0 && eventsOf(type) < enough);
        return Given([
            About(types.Where((_, type) => eventsOf(type) == 0), list =>
                $"There are no events of type {list} in the window, so the model expects next to none."
            ),
            About(thin.Select(type => $"{types[type]} has {Words.Count(eventsOf(type), "event")}"), list =>
                $"There are too few events for reliable estimates: {list}. Use more data or a smaller model."
            ),
        ]);
    }

    /// <summary>The terms, each as "source -> target", whose time scale lies at the slow or at the fast end of its range.</summary>
    public static IEnumerable<string> OfTimeScales(IEnumerable<string> slowest, IEnumerable<string> fastest) =>
        Given([
            About(slowest, terms =>
                $"A time scale is as long as the window for {terms}. "
                + "Such a term follows a trend in activity, and its weight overstates the excitation."
            ),
            About(fastest, terms =>
                $"A time scale is below the smallest gap between events for {terms}, so the clock is too coarse to measure it."
            ),
        ]);

    /// <summary>The warnings that apply, of a list with null for each that does not.</summary>
    public static IEnumerable<string> Given(string?[] warnings) => warnings.OfType<string>();

    public static IEnumerable<string> Of(FitData data, TypeEstimate[] estimates, HawkesModel model, List<string> unseenTransitions) =>
        OfData(data, [.. estimates.Select(estimate => estimate.Converged)], FitOutcome.Parameters(data), unseenTransitions)
            .Concat(OfValues(data, estimates, model));

    private static IEnumerable<string> OfValues(FitData data, TypeEstimate[] estimates, HawkesModel model) =>
        Given([
            About(
                data.Spec.ExpColumns.Where(
                    (_, index) =>
                        Largest(estimates, index) * data.Book.Reaches[index] is > 0 and <= 10
                        && Largest(estimates, index) >= data.Book.LargestCoefficient(index)
                ),
                columns =>
                    $"The coefficient of {columns} is held at a bound, "
                    + "since the factor could overflow with so many columns. Use fewer, or factor=bins."
            ),
            About(data.Spec.ExpColumns.Where((_, index) => Largest(estimates, index) * data.Book.Reaches[index] > 10), columns =>
                $"The factor of {columns} changes the intensity more than 20,000-fold. "
                + "Its extreme values may decide the fit, or some type never occurs there."
            ),
            .. OfTimeScales(
                AtDecay(data, model, logDecay => logDecay <= data.Scales.Slowest + 1e-6),
                AtDecay(data, model, logDecay => logDecay >= data.Scales.Fastest - 1e-6)
            ),
        ]);

    public static IEnumerable<string> Of(ModelScore score) =>
        Given([
            About(score.Types.Where(type => !double.IsFinite(type.LogLikelihood)).Select(type => type.Type), types =>
                $"The model gives no intensity to an event of type {types}, so it has no log-likelihood, AIC or BIC. "
                + "--method mle gives every event some."
            ),
            score.TiedShare < ManyTies
                ? null
                : $"{Words.Fixed(100 * score.TiedShare, 0)}% of the events share a timestamp, and cannot excite each other. "
                    + "Compare with --ties jitter or --ties last.",
        ]);

    public static string? About(IEnumerable<string> items, Func<string, string> sentence) =>
        items.Distinct().ToList() is { Count: > 0 } list ? sentence(Words.List(list, MostListed)) : null;

    private static double Largest(TypeEstimate[] estimates, int coefficient) =>
        estimates.Max(each => Math.Abs(each.Parameters[each.Layout.Coefficient(coefficient)]));

    private static bool IsEmptyState(FitData data, TermSlot slot) =>
        slot.State >= 0 && data.Counts[slot.Source] > 0 && !data.HasEvents[data.Sources.IndexOf(slot.Source, slot.State)];

    private static IEnumerable<string> Unseen(LabelCensus? census) =>
        census?.Names.Where((_, label) => census.Times[label] == 0).Select(label => $"{census.Column} = {label}") ?? [];

    private static IEnumerable<string> Empty(FitData data, LabelCensus? census) =>
        data.Types.SelectMany(
            (name, type) =>
                census
                    ?.Names.Where((_, label) => data.Counts[type] > 0 && census.Times[label] > 0 && census.Events[type][label] == 0)
                    .Select(label => $"{name} at {census.Column} = {label}")
                ?? []
        );

    /// <summary>The fitted terms of some weight whose log-decay passes the test.</summary>
    private static IEnumerable<string> AtDecay(FitData data, HawkesModel model, Func<double, bool> test) =>
        model.Intensities.SelectMany(target =>
            target
                .Kernels.Where(
                    (term, index) =>
                        data.Spec.Terms[index % data.Spec.Terms.Count].Decay is null
                        && term.Weight > 0
                        && test(Math.Log(((ExpKernel)term.Shape).Decay))
                )
                .Select(term => $"{term.Source}{(term.State is null ? "" : $" in {term.State}")} -> {target.Type}")
        );
}
