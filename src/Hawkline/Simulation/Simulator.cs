using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Simulates any model exactly. The model moves its own state, marks are drawn from <see cref="SimulationOptions.Marks"/>,
/// and other columns follow <see cref="SimulationOptions.Covariates"/>.
/// </summary>
public static class Simulator
{
    private const int BatchRows = 1 << 16;

    /// <summary>One path, in memory. Its window is the simulated span.</summary>
    /// <exception cref="InputException">The span is empty, or the model needs covariates that were not given.</exception>
    /// <exception cref="ExplosionException">The events multiply without bound.</exception>
    public static EventSeries Simulate(HawkesModel model, SimulationOptions options, CancellationToken cancellationToken = default) =>
        model?.Book is null || options is null
            ? Start(Plan(model!, options!)).NextBatch(int.MaxValue, cancellationToken)
            : MarketPath.Batches(model, options, int.MaxValue, progress: null, cancellationToken).First();

    /// <summary>The same path as <see cref="Simulate"/>, in batches of rows that are made as they are read, so memory stays flat.</summary>
    /// <exception cref="InputException">The span is empty, or the model needs covariates that were not given.</exception>
    /// <exception cref="ExplosionException">The events multiply without bound.</exception>
    public static IEnumerable<EventSeries> Stream(
        HawkesModel model,
        SimulationOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        model?.Book is null || options is null
            ? Batches(Plan(model!, options!), progress, cancellationToken)
            : MarketPath.Batches(model, options, BatchRows, progress, cancellationToken);

    internal static IEnumerable<EventSeries> Batches(
        SimulationPlan plan,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        PathMaker path = Start(plan);
        do
        {
            yield return path.NextBatch(BatchRows, cancellationToken);
            progress?.Report(new WorkProgress("simulating", path.Fraction));
        } while (!path.IsDone);
    }

    private static PathMaker Start(SimulationPlan plan) => new(plan, new RandomStream(plan.Options.Seed), Execution.Widest);

    internal static SimulationPlan Plan(HawkesModel model, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        return options.MaxEvents < 0
            ? throw new ArgumentException("Give a MaxEvents of 0 or more, or null.", nameof(options))
            : new SimulationPlan(model, options);
    }
}
