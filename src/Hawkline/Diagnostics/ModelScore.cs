using Hawkline.Events;

namespace Hawkline.Diagnostics;

/// <summary>How well a model explains some episodes.</summary>
public sealed class ModelScore
{
    internal ModelScore(
        IReadOnlyList<EventSeries> episodes,
        IReadOnlyList<TypeScore> types,
        double? transitionLogLikelihood,
        IReadOnlyList<string> warnings
    ) =>
        (Episodes, Types, TransitionLogLikelihood, Warnings, TiedShare) = (
            episodes,
            types,
            transitionLogLikelihood,
            warnings,
            TiedEvents.Share(episodes)
        );

    /// <summary>The window. With several episodes, the smallest one that holds them all.</summary>
    public Window Window => Window.Around(Episodes);

    /// <summary>The seconds in all the episodes' windows, less halts.</summary>
    public double ObservedTime => Hawkline.Events.Episodes.ObservedTime(Episodes);

    /// <summary>The number of events that were scored.</summary>
    public int Events => Types.Sum(type => type.Events);

    /// <summary>The share of them that have the same time as another.</summary>
    public double TiedShare { get; }

    /// <summary>Σ log λ − ∫ λ over all types, without the state transitions.</summary>
    public double LogLikelihood => Types.Sum(type => type.LogLikelihood);

    /// <summary>
    /// The same without the log λ of <see cref="TypeScore.ForbiddenEvents"/>, so that it stays finite. Where there are any, it flatters
    /// the model, and must not be set against another's.
    /// </summary>
    public double AllowedLogLikelihood => Forbidden.AllowedLogLikelihood;

    /// <summary>(∫ λ² − 2 Σ λ) / observed time, summed over the types. Lower is better.</summary>
    public double LeastSquares => Types.Sum(type => type.Path.SquareIntegral - (2 * type.Path.Sum)) / ObservedTime;

    /// <summary>The log-likelihood of the state transitions, or null for a model without states.</summary>
    public double? TransitionLogLikelihood { get; }

    /// <summary>The score of each type, in the model's order.</summary>
    public IReadOnlyList<TypeScore> Types { get; }

    /// <summary>What a reader of the figures should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ForbiddenEvents Forbidden => field ??= ForbiddenEvents.Of(Episodes, Types);

    /// <summary>For each type and state that has events. Empty unless the score is full and the model has states.</summary>
    internal IReadOnlyList<TotalResiduals> Totals { get; init; } = [];

    /// <summary>Null unless the score is full, and there are events.</summary>
    internal NextTypeAccuracy? NextType => DeferredNextType?.Value;

    internal Lazy<NextTypeAccuracy>? DeferredNextType { get; init; }

    /// <summary>The episodes with the model's type codes and learnt columns.</summary>
    internal IReadOnlyList<EventSeries> Episodes { get; }
}
