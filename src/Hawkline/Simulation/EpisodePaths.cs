using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Paths to set beside an episode, over its window. They continue its history and follow its covariates, unless the model is a market,
/// which starts from a typical book and moves it itself.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="episode">An episode from <see cref="HawkesModel.Prepare"/>.</param>
internal sealed class EpisodePaths(HawkesModel model, EventSeries episode)
{
    private readonly SimulationPlan _plan = new(model, SimulationOptions.Like(episode) with { History = episode });

    /// <summary>As <see cref="SimulationPlan.Cost"/>. A market also warms up, and has events behind the best quotes.</summary>
    public int Cost => model.Book is null ? _plan.Cost : 100;

    /// <exception cref="ExplosionException">The path has far more events than the episode.</exception>
    public EventSeries Draw(RandomStream random, Execution execution) =>
        model.Book is null
            ? new PathMaker(_plan, random, execution.Width).NextBatch(int.MaxValue, execution.Cancellation)
            : Simulator.Simulate(model, _plan.Options with { History = null, Seed = random.Next(int.MaxValue) }, execution.Cancellation);
}
