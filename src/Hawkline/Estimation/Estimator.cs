using Hawkline.Estimation.Auto;
using Hawkline.Estimation.Book;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Resampling;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation;

/// <summary>Fits a model by any method, with no starting values, step sizes or units from the caller.</summary>
public static class Estimator
{
    /// <summary>Fits the spec to the episodes' windows. Thin data and a fit that does not converge give warnings, not exceptions.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">
    /// Independent episodes of one process, such as days. They are enumerated once. If they are not a list, and the spec has a linear
    /// factor of many covariates, they are not held in memory together.
    /// </param>
    /// <param name="options">Null for maximum likelihood, with the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">
    /// The method does not apply to the spec, the window holds no events, or a column is missing.
    /// </exception>
    public static FitResult Fit(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(spec);
        ArgumentNullException.ThrowIfNull(episodes);
        options ??= new FitOptions();
        return Run(spec, episodes, options, Execution.With(options.Threads, cancellationToken), progress);
    }

    /// <summary>Whether a fit takes its episodes one at a time. A learnt column and the bootstrap need them all at once.</summary>
    public static bool CanStream(ModelSpec spec, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(spec);
        ArgumentNullException.ThrowIfNull(options);
        return options is { Method: FitMethod.Mle or FitMethod.Alternating, Bootstrap: 0 }
            && spec.Structure.Supports(Capability.Streaming)
            && !ConstrainedFit.Applies(spec)
            && !LearntEncoding.Among(spec.Columns).Any();
    }

    /// <exception cref="InputException">The method, or one of its options, does not apply to the spec.</exception>
    internal static void Check(ModelSpec spec, FitOptions options)
    {
        if (spec.IsAuto && options.Method != FitMethod.Mle)
        {
            throw spec.Refusal(options.MethodName, "it compares likelihoods", $"{OptionName.Method.With("mle")}");
        }

        if ((spec.IsAuto || spec.Structure.HasHistory) && options.Bootstrap > 0)
        {
            throw new InputException(
                $"{OptionName.Bootstrap} gives bands for kernels, and does not apply to auto or to a history factor. "
                    + "Remove it, or name a model such as std-3."
            );
        }

        ConstrainedFit.Check(spec.Structure.HasHistory ? HistoryFit.Rest(spec) : spec, options);
        (ModelStructure structure, FitMethod method) = (spec.Structure, options.Method);
        Capability? needed = method switch
        {
            FitMethod.Mle => null,
            FitMethod.Em => Capability.ExponentialRecursion,
            FitMethod.Ls => Capability.ExactLeastSquares,
            FitMethod.Aslsd => Capability.LeastSquares,
            FitMethod.Alternating => Capability.Streaming,
            _ => throw new ArgumentOutOfRangeException(nameof(options), method, "The method is not known."),
        };
        if (needed is { } capability && structure.Obstacle(capability) is { } obstacle)
        {
            string mle = $"{OptionName.Method.With("mle")}";
            string mend = method switch
            {
                _ when structure.Supports(Capability.Streaming) => $"{OptionName.Method.With("alternating")} or {mle}",
                FitMethod.Ls when structure.Supports(Capability.LeastSquares) => $"{OptionName.Method.With("aslsd")} or {mle}",
                FitMethod.Alternating => $"{mle}, or a model such as book-1",
                FitMethod.Ls or FitMethod.Aslsd when structure.Factor is not null => $"{mle}, or a model with no factor, such as std-3",
                _ => mle,
            };
            throw spec.Refusal(options.MethodName, obstacle, mend);
        }

        if (method == FitMethod.Alternating)
        {
            options.Alternating.Check(spec);
        }
    }

    internal static FitResult Run(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        if (spec.IsMarket)
        {
            FitResult Intensities(ModelSpec inner, IReadOnlyList<EventSeries> rows, FitOptions own) =>
                Run(inner, rows, own, execution, progress);
            return MarketFit.Run(spec, [.. episodes], options, Intensities, execution, progress);
        }

        Check(spec, options);
        IReadOnlyList<EventSeries>? all = episodes as IReadOnlyList<EventSeries> ?? (CanStream(spec, options) ? null : [.. episodes]);
        UnscoredFit unscored = all is null
            ? StreamedFit.Run(
                spec,
                episodes,
                options,
                options.Method == FitMethod.Mle ? AlternatingOptions.MaximumOnly : options.Alternating,
                execution,
                progress
            )
            : Estimate(spec, all, options, execution, progress);
        FitResult fit = FitScoring.Finish(unscored, unscored.Kept ?? all!, options, execution);
        if (options.Bootstrap == 0)
        {
            return fit;
        }

        // Each refit goes from the fitted model to the nearest optimum, by the same method and at the same strength of a penalty.
        spec = new ModelSpec(spec) { Penalty = unscored.Spec.Penalty };
        FitOptions refit = options with
        {
            Start = fit.Model,
            Search = Search.Local,
            Errors = StandardErrors.None,
            Data = fit.Model.Data,
            Bootstrap = 0,
        };
        return Bootstrap.Run(fit, options.Bootstrap, options.Seed, (path, own) => Run(spec, path, refit, own).Model, execution, progress);
    }

    private static UnscoredFit Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) =>
        options.Method switch
        {
            _ when spec.IsAuto => Choose(episodes, options with { Start = null, Nested = [] }, execution, progress),
            _ when spec.Structure.HasHistory => HistoryFit.Run(spec, episodes, options, execution, progress),
            _ when ConstrainedFit.Applies(spec) => ConstrainedFit.Run(spec, episodes, options, execution, progress),
            FitMethod.Ls => SquaresFit.Run(spec, episodes, options, execution, progress),
            FitMethod.Aslsd => AslsdFit.Run(spec, episodes, options, execution, progress),
            FitMethod.Alternating => StreamedFit.Run(spec, episodes, options, options.Alternating, execution, progress),
            _ => LikelihoodFit.Run(spec, episodes, options, execution, progress),
        };

    /// <summary>The fit, to the whole window, of the spec that does best on held-out blocks of it.</summary>
    private static UnscoredFit Choose(
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        FitOptions trial = options with { Errors = StandardErrors.None, Draft = true };
        (ModelSpec chosen, AutoSummary summary, string[] notes) = AutoChoice.Run(
            episodes,
            (spec, training) => Estimate(spec, training, trial, execution, progress: null).Model,
            execution,
            progress
        );
        UnscoredFit fit = Estimate(chosen, episodes, options, execution, progress);
        return fit with { Warnings = [.. notes, .. fit.Warnings], Extra = summary.Write, Detail = summary };
    }
}
