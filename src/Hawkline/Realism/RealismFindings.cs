using Hawkline.Empirical;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>What a <see cref="RealismCheck"/> shows, in sentences.</summary>
internal static class RealismFindings
{
    public static IEnumerable<string> Of(RealismCheck check)
    {
        RealismStatistic[] wrong = [.. check.Statistics.Where(each => each.Differs).OrderByDescending(each => each.Excess)];
        RealismStatistic[] changed = Array.FindAll(wrong, each => each.MarketChanged);
        return Sentences.Given([
            Instability(check) ?? $"Of {Words.Count(check.Paths, "run")}, none ran away, died or crossed.",
            $"{Words.Count(wrong.Length)} of the {Words.Count(check.Statistics.Count)} statistics "
                + $"{(wrong.Length == 1 ? "differs" : "differ")} from the real market's "
                + "by enough to matter and by over twice the noise floor.",
            .. wrong.Except(changed).Select(Fault),
            Drift(check),
            changed.Length == 0
                ? null
                : "In these, the runs are like the fitting window, and the real market has moved away from it: "
                    + $"{Words.List(changed.Select(each => each.Name), 50)}.",
        ]);
    }

    public static IEnumerable<string> Warnings(RealismCheck check) =>
        Sentences.Given([
            Instability(check),
            check.RealWindow.Bands.Sum(band => band.Stopped) is > 0 and int stopped
                ? $"{Words.Count(stopped)} of the bands' paths ran away or crossed. They count as they stood when they were stopped."
                : null,
        ]);

    public static IEnumerable<string> Notes(RealismCheck check) =>
        Sentences.Given([
            check.Episodes is { Count: > 1 } all
                ? $"Of the {Words.Count(all.Count, "episode")}, only the last is compared: {all[^1].Name}. Keep its window out of the fit."
                : null,
            .. check.RealWindow.Notes,
            LagBins.ClockStep([check.Episodes[^1]]) is > 5e-5 and double step
                ? $"The input's clock has steps of {TimeText.Duration(step)} and the simulation's is finer, "
                    + "which adds to the distances of waits and lifetimes."
                : null,
            check is { Fitted: not null, Model.Fit.Window: { } fitted } && check.Window.From < fitted.To && fitted.From < check.Window.To
                ? $"The window overlaps the fitting window, {fitted}, which flatters the model."
                : null,
            .. check
                .LeftOut.GroupBy(each => each.Reason, each => each.Name)
                .Select(names => $"Left out, since {names.Key}: {Words.List(names, 50)}."),
        ]);

    private static string? Instability(RealismCheck check) =>
        check.RanAway + check.Died + check.Crossed == 0
            ? null
            : $"Of {Words.Count(check.Paths, "run")}, {Words.Count(check.RanAway)} ran away, {Words.Count(check.Died)} died "
                + $"and {Words.Count(check.Crossed)} crossed. They count in the figures, as far as they went.";

    /// <summary>One real path cannot show a drift, so the runs are tested against none, where they are enough to give its error.</summary>
    private static string? Drift(RealismCheck check) =>
        check.Paths >= 10 && check.Runs.Drift is var drift && Math.Abs(drift.Value) > 3 * drift.StandardError
            ? $"The simulated mid drifts {(drift.Value > 0 ? "up" : "down")}: its mean move in a run is {drift.Text(Words.Short)} ticks."
            : null;

    private static string Fault(RealismStatistic result)
    {
        Statistic statistic = result.Definition;
        (string real, string simulated) = (statistic.Text(result.Real), statistic.Text(result.Simulated));
        bool isHigh = result.Simulated > result.Real;
        if (!double.IsFinite(result.Simulated))
        {
            return $"The runs have nothing from which to measure the {statistic.Title}.";
        }

        if (statistic.Unit == Statistic.Share)
        {
            return $"The {statistic.Title} is {real} where it should be {simulated}, so the band is too {(isHigh ? "narrow" : "wide")}.";
        }

        bool isDuration = statistic.Unit == Statistic.Seconds;
        string verdict =
            statistic.Distribution is null ? $"is too {(isHigh ? "high" : "low")}: "
            : Statistic.Relative(result.Real, result.Simulated) < 0.1 ? "has the wrong distribution: "
            : isDuration ? $"is too {(isHigh ? "long" : "short")}: "
            : $"is too {(isHigh ? "large" : "small")}: ";
        string figure = statistic.Distribution is null ? "" : isDuration ? "a median of " : "a mean of ";
        string fitted = result.Fitted is { } before ? $", and {statistic.Text(before)} in the fitting window" : "";
        return $"The simulated {statistic.Title} {verdict}{figure}{simulated} against the real {real}{fitted}.";
    }
}
