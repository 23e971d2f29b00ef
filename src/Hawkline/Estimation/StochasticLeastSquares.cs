using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>Fits kernels of any shape by least squares, with the adaptively stratified stochastic gradients of Labyad's ASLSD.</summary>
public static class StochasticLeastSquares
{
    /// <summary>Fits a spec with no factor. The cost of a step does not depend on the number of events.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">One long path, or many episodes.</param>
    /// <param name="options">Null for the defaults. The fit has no standard errors, and makes one descent whatever the search.</param>
    /// <param name="stochastic">Null for the defaults.</param>
    /// <param name="progress">Told as the steps go on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The estimate. Its <see cref="HawkesModel.Fit"/> holds the exact objective, and says whether the steps settled.</returns>
    /// <exception cref="InputException">The method does not apply to the spec, or the data does not suit it.</exception>
    public static HawkesModel Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions? options = null,
        StochasticOptions? stochastic = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new FitOptions();
        options = options with { Method = FitMethod.Aslsd, Stochastic = stochastic ?? options.Stochastic };
        return Estimator.Fit(spec, episodes, options, progress, cancellationToken).Model;
    }
}
