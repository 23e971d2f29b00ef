using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Simulates a model exactly. The model moves its own state; other columns follow <see cref="SimulationOptions.Covariates"/>.
/// </summary>
public static class Simulator
{
    private const int BatchRows = 1 << 16;

    /// <summary>One path, in memory. Its window is the simulated span.</summary>
    /// <exception cref="InputException">The span is empty, or the model needs covariates that were not given.</exception>
    /// <exception cref="ExplosionException">The events multiply without bound.</exception>
    public static EventSeries Simulate(HawkesModel model, SimulationOptions options, CancellationToken cancellationToken = default) =>
        Start(model, options).NextBatch(int.MaxValue, cancellationToken);

    /// <summary>
    /// The same path as <see cref="Simulate"/>, in consecutive batches of rows that are made as they are read, so that memory stays
    /// flat.
    /// </summary>
    /// <exception cref="InputException">The span is empty, or the model needs covariates that were not given.</exception>
    /// <exception cref="ExplosionException">The events multiply without bound.</exception>
    public static IEnumerable<EventSeries> Stream(
        HawkesModel model,
        SimulationOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        PathMaker path = Start(model, options);
        do
        {
            yield return path.NextBatch(BatchRows, cancellationToken);
            progress?.Report(new WorkProgress("simulating", path.Fraction));
        } while (!path.IsDone);
    }

    private static PathMaker Start(HawkesModel model, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        return new PathMaker(model, options, Machine.Widest);
    }
}
