using Hawkline.Diagnostics;

namespace Hawkline.Selection;

/// <summary>How a model does on events that it was not fitted to.</summary>
/// <param name="Evidence">Over all types.</param>
/// <param name="Types">For each type alone.</param>
/// <param name="LeastSquares">As in <see cref="ModelScore.LeastSquares"/>.</param>
/// <param name="NextType">How often it names the next type.</param>
/// <param name="Checks">Of each type's residuals.</param>
internal sealed record TestScore(
    Evidence Evidence,
    Evidence[] Types,
    double LeastSquares,
    NextTypeAccuracy? NextType,
    ResidualCheck[] Checks
)
{
    public double LogLikelihood => Evidence.LogLikelihood;

    public static TestScore Of(ModelScore score)
    {
        Evidence[] types = Evidence.ByType(score);
        return new TestScore(
            Evidence.Sum(types),
            types,
            score.LeastSquares,
            score.NextType,
            [.. score.Types.Select(type => type.Check)]
        );
    }
}
