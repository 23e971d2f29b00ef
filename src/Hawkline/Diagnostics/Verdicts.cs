using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>The residual tests in plain words.</summary>
internal static class Verdicts
{
    private const int MostListed = 8;

    /// <summary>A sentence on the distribution, and one on independence.</summary>
    /// <param name="checks">The sequences that were tested.</param>
    /// <param name="noun">What each of them is, such as "type".</param>
    public static string[] Of(IReadOnlyList<ResidualCheck> checks, string noun = "type")
    {
        ResidualCheck[] misshapen = [.. checks.Where(check => check.IsMisshapen)],
            dependent = [.. checks.Where(check => check.IsDependent)];
        if (checks.All(check => check.Count == 0))
        {
            return ["KS verdict: there are no events to test."];
        }

        return
        [
            misshapen.Length == 0
                ? $"KS verdict: passes at the 5% level for every {noun}."
                : $"KS verdict: rejected at the 5% level for {Names(misshapen)}. The residuals' distribution is off by up to "
                    + $"{Words.Fixed(100 * misshapen.Max(check => check.Ks!.Statistic), 1)} percentage points.",
            dependent.Length == 0
                ? $"Independence verdict: passes at the 5% level for every {noun}."
                : $"Independence verdict: rejected at the 5% level for {Names(dependent)}. The largest autocorrelation is "
                    + $"{Words.Fixed(dependent.SelectMany(check => check.Autocorrelations).DefaultIfEmpty().MaxBy(Math.Abs), 3)}.",
        ];
    }

    /// <summary>Whether the tests reject the model as a whole. The types share the level, so their number adds no false alarms.</summary>
    public static bool RejectModel(ModelScore score)
    {
        ResidualCheck[] checks = [.. score.Types.Select(type => type.Check).Where(check => check.Count > 0)];
        double level = ResidualCheck.Level / checks.Length;
        return checks.Any(check => check.Ks?.P < level || check.Runs?.P < level / 2 || check.LjungBox?.P < level / 2);
    }

    private static string Names(ResidualCheck[] checks) => Words.List(checks.Select(check => check.Name), MostListed);
}
