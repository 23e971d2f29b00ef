using Hawkline.Diagnostics;

namespace Hawkline.Summaries;

/// <summary>What a study keeps of a score. Like the other digests, it is stored under its properties' names.</summary>
/// <param name="LogLikelihood">Without the state transitions.</param>
/// <param name="Accuracy">The share of events whose type had the highest intensity at their time. Null for a fit's own window.</param>
/// <param name="LastAccuracy">The same for the rule that names the previous event's type.</param>
/// <param name="ImbalanceAccuracy">The same for the rule that follows the imbalance at that time, where it applies.</param>
/// <param name="Types">Each type's residuals.</param>
/// <param name="ForecastAccuracy">The share whose type was forecast just after the previous event. A stored score may lack it.</param>
/// <param name="ImbalanceForecastAccuracy">The same for the rule that follows the imbalance.</param>
internal sealed record ScoreDigest(
    double LogLikelihood,
    double? Accuracy,
    double? LastAccuracy,
    double? ImbalanceAccuracy,
    ScoreDigest.OfType[] Types,
    double? ForecastAccuracy = null,
    double? ImbalanceForecastAccuracy = null
)
{
    private const string KsName = "ks";

    public static ScoreDigest Of(ModelScore score) =>
        new(
            score.LogLikelihood,
            score.NextType?.GivenTime,
            score.NextType?.Rules.Last,
            score.NextType?.Rules.ImbalanceGivenTime,
            [
                .. score.Types.Select(type => new OfType(
                    type.Type,
                    type.Events,
                    [.. TestsOf(type)],
                    ResidualHistogram.Of(type.TestedResiduals)
                )),
            ],
            score.NextType?.Forecast,
            score.NextType?.Rules.Imbalance
        );

    public long Events() => Types.Sum(type => type.Events);

    /// <summary>Whether every type that has events passes at the 5% level, as in Sfendourakis and Muni Toke. Null without events.</summary>
    public bool? PassesKs() =>
        Types.SelectMany(type => type.Tests).Where(test => test.Name == KsName).Min(test => (double?)test.P) is { } least
            ? least >= ResidualCheck.Level
            : null;

    private static IEnumerable<Test> TestsOf(TypeScore type) =>
        new (string Name, ResidualTest? Result)[] { (KsName, type.Ks), ("runs", type.Runs), ("ljungBox", type.LjungBox) }
            .Where(test => test.Result is not null)
            .Select(test => new Test(test.Name, test.Result!.Statistic, test.Result.P));

    internal sealed record OfType(string Type, long Events, Test[] Tests, ResidualHistogram Residuals);

    internal sealed record Test(string Name, double Statistic, double P);
}

/// <summary>The data that a day's model is scored on.</summary>
internal enum ScoredOn
{
    Fit,
    Test,
    Next,
}

/// <summary>A score's figures for all types together.</summary>
internal static class ScoreTotals
{
    /// <summary>The mean chance, over the events, that nothing triggered them. NaN without events.</summary>
    public static double ExogenousShare(ModelScore score) =>
        score.Types.Where(type => type.Events > 0).Sum(type => type.Events * type.ExogenousShare) / score.Events;

    /// <summary>The number of events that the model expects, if the count is over three Poisson deviations from it.</summary>
    public static double? MissedCount(ModelScore score) =>
        score.Types.Sum(type => type.Compensator) is var expected && Math.Abs(expected - score.Events) > 3 * Math.Sqrt(expected)
            ? expected
            : null;
}
