using Hawkline.Estimation.Alternating;
using Hawkline.Estimation.General;
using Hawkline.Estimation.Likelihood;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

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
        ArgumentNullException.ThrowIfNull(spec);
        options ??= new FitOptions();
        return Run(spec, episodes, options, Execution.With(options.Threads, cancellationToken), progress).Model;
    }

    internal static FitResult Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        if (options.Em && !spec.IsPlainExponential)
        {
            throw new InputException(
                $"--method em does not apply to {Words.Quote(spec.ToString())}. It takes exponential kernels with no delay or marks, "
                    + "a constant or per-state baseline, and an exp or table factor. Use --method mle."
            );
        }

        if (AlternatingFit.Covers(spec))
        {
            return AlternatingFit.Maximise(spec, episodes, options, execution, progress);
        }

        (HawkesModel model, FitFacts facts) = spec.IsPlainExponential
            ? ExponentialFit.Estimate(spec, episodes, options, execution, progress)
            : GeneralFit.Estimate(spec, episodes, options, execution, progress);
        return ErrorChoice.Settle(FitOutcome.Finish(model, episodes, facts, execution), options.Errors, facts.Sandwich);
    }
}
