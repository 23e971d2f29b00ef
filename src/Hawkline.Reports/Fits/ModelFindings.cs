using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Fits;

/// <summary>What a model says about its data, and how well it fits, in sentences.</summary>
internal static class ModelFindings
{
    public static IEnumerable<string> Of(Assessment assessment)
    {
        ModelScore score = assessment.Score;
        return
        [
            .. assessment.Model.Structure.HasHistory ? [RadiusCaveat.Of(assessment.Model, assessment.Average)!] : Excitation(assessment),
            .. Book(assessment),
            .. Sentences.Given([SimulatedHistory.Caveat(assessment.Model, "this page's simulations")]),
            .. score.Events == 0 ? [] : Expectation(score),
            .. Verdicts.Of([.. score.Types.Select(type => type.Check)]),
            .. score is { NextType: { } next, Types.Count: > 1 }
                ? [next.Describe("The model")]
                : Array.Empty<string>(),
        ];
    }

    private static IEnumerable<string> Excitation(Assessment assessment)
    {
        if (
            assessment.Norms.Curves.MaxBy(curve =>
                (KernelFigures.Strength(assessment, curve.Key), curve.Size * Sources(assessment.Score, curve.Key))
            )
            is not { Size: > 0 } heaviest
        )
        {
            yield return "In this model no event triggers another.";
            yield break;
        }

        string? caveat = RadiusCaveat.Of(assessment.Model, assessment.Average);
        double exogenous = caveat is null ? ScoreTotals.ExogenousShare(assessment.Score) : double.NaN;
        var codes = new CodeWords(assessment.Model);
        bool varies = assessment.Regimes.Length > 1;
        yield return (
            double.IsFinite(exogenous)
                ? $"The model puts {Words.Percent(1 - exogenous)} of the observed events down to earlier ones, and the rest are exogenous. "
                : ""
        )
            + "Its spectral radius is "
            + $"{Radius(varies ? assessment.Average : assessment.Regimes[0])}{(varies ? " on average" : "")}"
            + (caveat is null ? ", where 1 is critical." : $". {caveat}");
        if (varies)
        {
            (Regime lowest, Regime highest) = (
                assessment.Regimes.MinBy(each => each.SpectralRadius)!,
                assessment.Regimes.MaxBy(each => each.SpectralRadius)!
            );
            string how = assessment.Ranges.Length > 1 ? "With one covariate moved at a time" : "With the book";
            yield return $"{how}, the radius runs from {Radius(lowest)} ({codes.Reword(lowest.Name)}) "
                + $"to {Radius(highest)} ({codes.Reword(highest.Name)})."
                + (highest.SpectralRadius >= 1 && caveat is null ? " At 1 or more, activity grows for as long as the book stays so." : "");
            yield return assessment.Observed!.Finding;
        }

        if (caveat is not null)
        {
            yield return Strongest(assessment, "excitation", curve => curve.Total - curve.Negative);
            yield return Strongest(assessment, "inhibition", curve => curve.Negative);
            yield break;
        }

        var profile = new KernelProfile(assessment.Model, heaviest);
        string state = KernelFigures.State(assessment.Model, heaviest.Key),
            where = state.Length > 0 ? $". The state that gives it most events is {state}, with" : ":";
        yield return $"The strongest kernel is {KernelFigures.Pair(heaviest.Key)}{where} "
            + $"{Words.Short(heaviest.Total)} direct offspring for each event{Interval(heaviest.TotalBand)}. "
            + $"Half of them come within {TimeText.Duration(profile.Quantile(0.5))}, and nine in ten "
            + $"within {TimeText.Duration(profile.Quantile(0.9))}.";
    }

    /// <summary>The kernel whose positive or negative part has the largest integral, weighed by its source's events.</summary>
    private static string Strongest(Assessment assessment, string effect, Func<KernelCurve, double> part)
    {
        KernelCurve curve = assessment.Norms.Curves.MaxBy(each => Math.Abs(part(each)) * Sources(assessment.Score, each.Key))!;
        string state = KernelFigures.State(assessment.Model, curve.Key);
        return Math.Abs(part(curve)) < 1e-12
            ? $"No kernel has any {effect}."
            : $"The strongest {effect} is {KernelFigures.Pair(curve.Key)}{(state.Length > 0 ? $" in {state}" : "")}: "
                + $"that part of the kernel has the integral {Words.Short(part(curve))}, "
                + $"and the whole has {Words.Short(curve.Total)}{Interval(curve.TotalBand)}.";
    }

    /// <summary>One more than the source's events in the kernel's state.</summary>
    private static int Sources(ModelScore score, KernelKey key) =>
        1
        + score
            .Totals.Where(total => total.Type == key.Source && total.State == (key.State ?? total.State))
            .Sum(total => total.Check.Count);

    private static IEnumerable<string> Book(Assessment assessment) =>
        ResponseCurve
            .OfFactors(assessment.Model, Array.ConvertAll(assessment.Ranges, range => range.Clipped()))
            .Where(curve => double.IsFinite(curve.Effect) && curve.Effect > 1.01)
            .OrderByDescending(curve => curve.Effect)
            .DistinctBy(curve => curve.Column)
            .Take(2)
            .Select(curve =>
                $"The intensity of {curve.Name} is {Words.Short(curve.Effect)} times as high at "
                + $"{Where(assessment.Model, curve, curve.Multipliers.Max())} "
                + $"as at {Where(assessment.Model, curve, curve.Multipliers.Min())}."
            );

    private static string Where(HawkesModel model, ResponseCurve curve, double multiplier) =>
        new CodeWords(model).Equation(curve.Column, curve.Values[Array.IndexOf(curve.Multipliers, multiplier)]);

    /// <summary>A fit matches the count on its own data, so this speaks only of other data.</summary>
    private static string[] Expectation(ModelScore score) =>
        ScoreTotals.MissedCount(score) is { } expected
            ? [$"The model expects {Words.Fixed(expected, 0)} events in this window, and there are {Words.Count(score.Events)}."]
            : [];

    private static string Radius(Regime regime) => Words.Fixed(regime.SpectralRadius, 3) + Interval(regime.Band);

    private static string Interval(Band? band) => band is { } known ? $" [95%: {known.Text(Words.Short)}]" : "";
}
