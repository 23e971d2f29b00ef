using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>Fits a model by maximum likelihood, with no starting values, step sizes or units from the caller.</summary>
public static class MaximumLikelihood
{
    /// <summary>Fits the spec to the episodes' windows. Thin data and a fit that does not converge give warnings, not exceptions.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the search goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The best model found. Its <see cref="HawkesModel.Fit"/> says how good it is.</returns>
    /// <exception cref="InputException">The window holds no events, or the data lacks a column that the spec names.</exception>
    public static HawkesModel Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options = options is { Method: FitMethod.Em } ? options : (options ?? new()) with { Method = FitMethod.Mle };
        return Estimator.Fit(spec, episodes, options, progress, cancellationToken).Model;
    }
}
