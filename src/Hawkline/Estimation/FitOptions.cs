using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>Choices for a fit. All are optional.</summary>
public sealed record FitOptions
{
    /// <summary>The estimator.</summary>
    public FitMethod Method { get; init; }

    /// <summary>How hard to look past local optima.</summary>
    public Search Search { get; init; }

    /// <summary>A model to start from, such as the previous day's. Its parts are matched by name, and may be fewer.</summary>
    public HawkesModel? Start { get; init; }

    /// <summary>How to work out the standard errors. On real data, prefer <see cref="StandardErrors.Automatic"/>.</summary>
    public StandardErrors Errors { get; init; }

    /// <summary>How the episodes were read. It is saved with the model, and changes nothing in the fit.</summary>
    public DataSettings Data { get; init; } = new();

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>How many simulations of the fitted model to refit, for bands on its kernels and radii. Zero for none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is neither zero nor from 20 to 1,000,000.</exception>
    public int Bootstrap
    {
        get;
        init =>
            field = value is 0 or (>= Resampling.Bootstrap.FewestReplicates and <= 1_000_000)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "Give a Bootstrap of 0, or from 20 to 1,000,000.");
    }

    /// <summary>The seed of those simulations.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The choices of <see cref="FitMethod.Aslsd"/>.</summary>
    public StochasticOptions Stochastic { get; init; } = new();

    /// <summary>The choices of <see cref="FitMethod.Alternating"/>.</summary>
    public AlternatingOptions Alternating { get; init; } = new();

    /// <summary>As the model file names it.</summary>
    internal string MethodName => Method.ToString().ToLowerInvariant();

    /// <summary>Set within a penalised fit.</summary>
    internal PenaltyPlan? Penalty { get; init; }

    /// <summary>Whether the fit is only the start of another, and so gets a shorter search.</summary>
    internal bool Draft { get; init; }

    /// <summary>
    /// Fits to the same events of specs that this one contains, best first. They take the place of the search's own starts.
    /// </summary>
    internal IReadOnlyList<HawkesModel> Nested { get; init; } = [];
}
