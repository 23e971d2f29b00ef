using Hawkline.Models;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using Hawkline.Text;
using static Hawkline.Papers.Sfendourakis.FactorDesigns;

namespace Hawkline.Papers.Sfendourakis;

/// <summary>Figure 1: the 30 estimates of a model with three exponentials, on very long paths.</summary>
internal static class ThirtyParameters
{
    public static void Run(Lab lab, Sheet sheet)
    {
        int length = lab.Length(2e6);
        HawkesModel[] fits = lab.InTurn("fits", lab.Count(30, Paths), (seed, execution) =>
            Fits.By("mle", Spec(3), [ThreeTerms.Simulate(length, seed)], execution)
        );
        (string Name, double Value)[] truth = Parameters(ThreeTerms);
        double[][] ratios = [.. truth.Select((real, at) => fits.Select(fit => Parameters(fit)[at].Value / real.Value).ToArray())];
        (string Name, Spread Ratio)[] spreads = [.. truth.Select(real => real.Name).Zip(ratios.Select(Spread.Of))];

        sheet.Repetitions([fits.Length], $"{Paths}");
        sheet.Say(
            $"{fits.Length} paths of exp-factor-3 to T = {length:N0}, with {fits.Average(fit => fit.Fit!.Events):N0} events on average, "
                + $"each fitted with no starting values. {fits.Count(fit => fit.Fit!.Converged)} fits converged."
        );
        sheet.Draw(
            new Figure(
                "sfendourakis-1",
                "Estimates over their true values",
                "α12.3 is the jump of the third and slowest term, from type 2 to type 1. Whiskers end at 5% and 95%.",
                new Chart("", Axis.Categories("", truth.Select(real => real.Name)), Axis.Linear("estimate / truth"))
                    .Level(1)
                    .Boxes("", ratios)
            )
            {
                PanelHeight = 300,
            }
        );
        sheet.Table(
            "Estimates over their true values",
            ["parameters", "number>", "farthest median from 1>", "widest interquartile range>"],
            spreads
                .GroupBy(each => each.Name[..1], each => each.Ratio)
                .Select(string[] (group) =>
                    [group.Key, $"{group.Count()}", Words.Percent(group.Max(Miss), 2), Words.Percent(group.Max(ratio => ratio.Range), 2)]
                )
        );

        (string name, Spread worst) = spreads.MaxBy(each => Miss(each.Ratio));
        sheet.Judge(
            "All 30 medians are within 1% of the truth",
            $"{spreads.Count(each => Miss(each.Ratio) < 0.01)} are; the farthest is {name}, "
                + $"at {Words.Percent(Miss(worst), 2)} with a standard error of {Words.Percent(worst.MedianError, 2)}",
            Miss(worst) < 0.01
        );
    }

    private static double Miss(Spread ratio) => Math.Abs(ratio.Median - 1);
}
