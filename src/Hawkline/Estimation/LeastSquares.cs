using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>Fits a model by exact least squares: the minimum of Σ (∫ λ² − 2 Σ λ) over the observed time.</summary>
public static class LeastSquares
{
    /// <summary>Fits a spec with no factor, whose terms are all exponentials with no delay, or else all of fixed shape.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for the defaults. The fit has no standard errors.</param>
    /// <param name="progress">Told as the search goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The best model found. Its <see cref="HawkesModel.Fit"/> holds the objective.</returns>
    /// <exception cref="InputException">The method does not apply to the spec, or the data does not suit it.</exception>
    public static HawkesModel Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => Estimator.Fit(spec, episodes, (options ?? new()) with { Method = FitMethod.Ls }, progress, cancellationToken).Model;
}
