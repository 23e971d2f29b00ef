using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using MathNet.Numerics.Statistics;
using static Hawkline.Papers.Sfendourakis.FactorDesigns;

namespace Hawkline.Papers.Checks;

/// <summary>What a fit by EM costs, on short paths and on long ones. Only these figures depend on the machine.</summary>
internal static class EmTime
{
    public static void Run(Lab lab, Sheet sheet)
    {
        Timed[][] sizes = [Measure(lab, 600, lab.Count(Paths, Paths)), Measure(lab, 60_000, lab.Count(4, 4))];
        sheet.Repetitions(sizes.Select(fits => fits.Length), "");
        sheet.Table(
            "EM on exp-factor-1, on one thread",
            ["events>", "paths>", "converged>", "within 0.001 of the direct fit>", "median CPU seconds>", "most>"],
            sizes.Select(string[] (fits) =>
                [
                    $"{fits.Average(fit => fit.Events):N0}",
                    $"{fits.Length}",
                    $"{fits.Count(fit => fit.Converged)}",
                    $"{fits.Count(fit => Math.Abs(fit.Gap) < 0.001)}",
                    $"{fits.Select(fit => fit.Seconds).Median():F3}",
                    $"{fits.Max(fit => fit.Seconds):F3}",
                ]
            )
        );
        double slowest = sizes[0].Max(fit => fit.Seconds);
        sheet.Judge(
            "EM fits 1,000 events in under a second, where Sfendourakis and Muni Toke report 4,500 to 11,000",
            $"the slowest takes {slowest:F2} s",
            slowest < 1
        );
    }

    private static Timed[] Measure(Lab lab, int length, int count) => lab.InTurn($"{length}", count, (seed, execution) =>
        {
            EventSeries path = OneTerm.Simulate(lab.Length(length), seed);
            FitSummary direct = Fits.By("mle", Spec(1), [path], execution).Fit!;
            TimeSpan start = Environment.CpuUsage.TotalTime;
            FitSummary em = Fits.By("em", Spec(1), [path], execution with { Threads = 1 }).Fit!;
            double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            return new Timed(em.Events, em.Converged, em.LogLikelihood - direct.LogLikelihood, seconds);
        });

    private sealed record Timed(int Events, bool Converged, double Gap, double Seconds);
}
