using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Selection;

/// <summary>One fitted model of a comparison.</summary>
public sealed class Candidate
{
    internal Candidate(ModelSpec spec, HawkesModel model, ResidualCheck[] checks, TestScore? test) =>
        (Spec, Model, Checks, Test) = (spec, model, checks, test);

    /// <summary>Its form.</summary>
    public ModelSpec Spec { get; }

    /// <summary>The fit to the training sample.</summary>
    public HawkesModel Model { get; }

    /// <summary>That fit's log-likelihood, information criteria and warnings.</summary>
    public FitSummary Fit => Model.Fit!;

    /// <summary>The log-likelihood of the test sample, or null without one.</summary>
    public double? TestLogLikelihood => Test?.LogLikelihood;

    internal string Name => Spec.ToString();

    /// <summary>Of each type's residuals in the training sample.</summary>
    internal ResidualCheck[] Checks { get; }

    /// <summary>Null without a test sample.</summary>
    internal TestScore? Test { get; }
}

/// <summary>How a model does on events that it was not fitted to.</summary>
/// <param name="Pointwise">Over all types.</param>
/// <param name="Types">For each type alone.</param>
/// <param name="LeastSquares">As in <see cref="ModelScore.LeastSquares"/>.</param>
/// <param name="NextType">How often it names the next type.</param>
/// <param name="Checks">Of each type's residuals.</param>
/// <param name="Forbidden">The events to which it gives no intensity.</param>
internal sealed record TestScore(
    PointwiseLikelihood Pointwise,
    PointwiseLikelihood[] Types,
    double LeastSquares,
    NextTypeAccuracy? NextType,
    ResidualCheck[] Checks,
    ForbiddenEvents Forbidden
)
{
    public double LogLikelihood => Pointwise.LogLikelihood;

    public static TestScore Of(ModelScore score)
    {
        PointwiseLikelihood[] types = PointwiseLikelihood.ByType(score);
        return new TestScore(
            PointwiseLikelihood.Sum(types),
            types,
            score.LeastSquares,
            score.NextType,
            [.. score.Types.Select(type => type.Check)],
            score.Forbidden
        );
    }
}
