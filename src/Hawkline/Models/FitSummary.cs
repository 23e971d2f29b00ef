using System.Text.Json;
using Hawkline.Events;

namespace Hawkline.Models;

/// <summary>How a model was fitted, and how well. It is the <c>fit</c> block of the model file.</summary>
public sealed class FitSummary
{
    /// <summary>The <see cref="ErrorKind"/> of the errors that allow for a wrong model.</summary>
    internal const string Sandwich = "sandwich";

    internal FitSummary(string method, string? spec, Window window, IReadOnlyList<string> warnings) =>
        (Method, Spec, Window, Warnings) = (method, spec, window, warnings);

    /// <summary>The estimator, such as <c>mle</c>.</summary>
    public string Method { get; }

    /// <summary>The spec that was fitted, as it was given.</summary>
    public string? Spec { get; }

    /// <summary>The fitting window. With several episodes, the smallest one that holds them all.</summary>
    public Window Window { get; }

    /// <summary>The number of events that were scored.</summary>
    public int Events { get; internal init; }

    /// <summary>The number of free parameters that the data reaches, without the transition probabilities.</summary>
    public int Parameters { get; internal init; }

    /// <summary>The number that AIC and BIC use: <see cref="Parameters"/>, or under a penalty the fit's degrees of freedom.</summary>
    public double EffectiveParameters => Penalty?.EffectiveParameters ?? Parameters;

    /// <summary>Σ log λ − ∫ λ, without the state transitions.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>(∫ λ² − 2 Σ λ) / observed time, where that was the objective; otherwise null.</summary>
    public double? LeastSquares { get; internal init; }

    /// <summary>Akaike's criterion. Lower is better.</summary>
    public double Aic => (2 * EffectiveParameters) - (2 * LogLikelihood);

    /// <summary>The Bayesian criterion, with the number of events as the sample size. Lower is better.</summary>
    public double Bic => (EffectiveParameters * Math.Log(Math.Max(1, Events))) - (2 * LogLikelihood);

    /// <summary>The log-likelihood of the state transitions, or null for a model without states.</summary>
    public double? TransitionLogLikelihood { get; internal init; }

    /// <summary>The share of events that have the same time as another.</summary>
    public double? TiedShare { get; internal init; }

    /// <summary>Whether the optimiser reached a maximum for every type.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What a reader of the estimates should know.</summary>
    public IReadOnlyList<string> Warnings { get; private set; }

    /// <summary>The real jumps of the mid-price. Empty if the data had no quotes, or the file has no such record.</summary>
    internal IReadOnlyList<JumpSizes> PriceJumps { get; init; } = [];

    /// <summary>The parameters of the spec that no data reaches, which <see cref="Parameters"/> leaves out.</summary>
    internal int UnreachedParameters { get; init; }

    /// <summary>Null for a fit with none.</summary>
    internal PenaltySummary? Penalty { get; init; }

    /// <summary>The spectral radius along the fit's own data.</summary>
    internal ObservedRadius? ObservedRadius { get; init; }

    /// <summary>Set if rows with no type make many of the changes of state in that data.</summary>
    internal MissedTransitions? MissedTransitions { get; init; }

    /// <summary>What the stored standard errors are: <c>observed</c>, <c>sandwich</c> or <c>none</c>. Null for least squares.</summary>
    internal string? ErrorKind { get; private set; }

    /// <summary>What the residuals mean for those errors, if they reject the model.</summary>
    internal string? ErrorNote { get; private set; }

    /// <summary>Each writes further keys of the block.</summary>
    internal IReadOnlyList<Action<Utf8JsonWriter>> Extras { get; private set; } = [];

    internal FitSummary With(IReadOnlyList<string> warnings, IReadOnlyList<Action<Utf8JsonWriter>> extras)
    {
        var copy = (FitSummary)MemberwiseClone();
        (copy.Warnings, copy.Extras) = (warnings, extras);
        return copy;
    }

    internal FitSummary WithErrors(string? kind, string? note)
    {
        var copy = (FitSummary)MemberwiseClone();
        (copy.ErrorKind, copy.ErrorNote) = (kind, note);
        return copy;
    }
}
