using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Diagnostics;

/// <summary>
/// The covariance of the data beside that of the model. The model is simulated over the same windows, along the observed covariates, and
/// measured by the same estimator, so this holds for any model and both sides share the estimator's bias.
/// </summary>
/// <param name="Observed">The data's.</param>
/// <param name="Fitted">The model's, or null if no simulation came to its end.</param>
/// <param name="Runs">The simulations that were pooled.</param>
/// <param name="Failures">Why each of the others stopped.</param>
/// <param name="Share">The share of the observed time that both sides cover, from the start.</param>
internal sealed record FittedCovariance(
    EmpiricalCovariance Observed,
    EmpiricalCovariance? Fitted,
    int Runs,
    string[] Failures,
    double Share
)
{
    private const int MostRows = 1_000_000,
        WantedEvents = 300_000,
        TrialRuns = 3,
        MostRuns = 40;

    /// <summary>Null where the data has too few events for a covariance.</summary>
    public static FittedCovariance? Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> prepared,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        EventSeries[] episodes = [.. Start(prepared)];
        var waits = new WaitingTimes("", WaitingTimes.Between(episodes, type: null), LagBins.ClockStep(episodes));
        if (EmpiricalCovariance.Of(episodes, waits, execution) is not { } observed)
        {
            return null;
        }

        var paths = new EventSeries[]?[Math.Clamp(WantedEvents / waits.Count, 1, MostRuns)];
        string?[] failures = new string?[paths.Length];
        int done = 0;
        void Simulate(int run)
        {
            try
            {
                paths[run] =
                [
                    .. episodes.Select(
                        (episode, at) =>
                            Simulator.Simulate(
                                model,
                                SimulationOptions.Like(episode) with
                                {
                                    Seed = 1 + ((long)run * episodes.Length) + at,
                                },
                                execution.Cancellation
                            )
                    ),
                ];
            }
            catch (Exception fault) when (fault is ExplosionException or InputException)
            {
                failures[run] = fault is InputException ? fault.Message : "The events multiplied far beyond those of the data.";
            }

            progress?.Report(new WorkProgress("simulating for the report", (double)Interlocked.Increment(ref done) / paths.Length));
        }

        // A path that explodes costs most, so a model whose first paths all fail gets no more.
        int first = Math.Min(TrialRuns, paths.Length);
        execution.For(first, (run, _) => Simulate(run));

        // A model that is far busier than the data gets fewer.
        long most = paths.Max(path => path is null ? 0 : 1 + Episodes.Counts(path, model.Types).Sum());
        long runs = most == 0 ? 0 : Math.Min(paths.Length, 2 * WantedEvents / most);
        execution.For((int)Math.Max(0, runs - first), (run, _) => Simulate(first + run));
        EventSeries[] pooled = [.. paths.SelectMany(path => path ?? [])];
        return new FittedCovariance(
            observed,
            pooled.Length == 0 ? null : new EmpiricalCovariance(new EventRuns(pooled, observed.Types), observed.Edges, execution),
            paths.Count(path => path is not null),
            [.. failures.OfType<string>()],
            Episodes.ObservedTime(episodes) / Episodes.ObservedTime(prepared)
        );
    }

    /// <summary>The episodes up to a number of rows that keeps the simulation short.</summary>
    private static IEnumerable<EventSeries> Start(IReadOnlyList<EventSeries> episodes)
    {
        int left = MostRows;
        foreach (EventSeries episode in episodes.TakeWhile(_ => left > MostRows / 10))
        {
            int rows = episode.EndRow - episode.FirstRow;
            yield return rows > left && episode.Times[episode.FirstRow + left] > episode.From
                ? episode.WithWindow(to: episode.Clock(episode.Times[episode.FirstRow + left]))
                : episode;
            left -= rows;
        }
    }
}
