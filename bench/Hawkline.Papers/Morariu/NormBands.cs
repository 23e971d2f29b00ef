using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static Hawkline.Papers.Morariu.StateDesigns;

namespace Hawkline.Papers.Morariu;

/// <summary>Figure 13: 99% bands of the truncated kernel norms, by the parametric bootstrap.</summary>
internal static class NormBands
{
    private static readonly double[] Lags = Generate.LogSpaced(31, -6, -1);

    public static void Run(Lab lab, Sheet sheet)
    {
        HawkesModel[] fits = lab.Repeat("fits", lab.Count(Paths, Paths), (seed, execution) =>
            Fits.By("mle", Spec, [Intc.Simulate(lab.Length(2.5 * 3600), seed)], execution)
        );
        IGrouping<string, Curve>[] kernels =
        [
            .. Terms(Intc).GroupBy(
                real => $"{real.Term.Source} → {real.Target}",
                real => new Curve(real.Term, Quantiles(fits, real, 0.005), Quantiles(fits, real, 0.995))
            ),
        ];
        sheet.Repetitions([fits.Length], $"{Paths}");
        sheet.Say(
            $"{fits.Length} paths of 2.5 hours, with {fits.Average(fit => fit.Fit!.Events):N0} events on average, each fitted with no "
                + "starting values. The paper simulates its fit of INTC on 13 February 2018, whose values it does not list. "
                + "This is specification 1, the mean of its fits in that month."
        );
        sheet.Draw(
            new Figure("morariu-13", "Truncated kernel norms", "The truth, and the central 99% of the refits.", [.. kernels.Select(Panel)])
            {
                LegendTitle = "state",
                PanelHeight = 230,
            }
        );
        sheet.Table(
            "The norms and their bands",
            ["kernel", "least whole norm>", "greatest>", "widest gap between states>", "widest band>"],
            kernels.Select(string[] (kernel) =>
                [
                    kernel.Key,
                    $"{kernel.Min(curve => curve.Truth.Weight):F3}",
                    $"{kernel.Max(curve => curve.Truth.Weight):F3}",
                    $"{Pattern(kernel):F3}",
                    $"{kernel.Max(curve => curve.Width):F3}",
                ]
            )
        );

        double[] shares = [.. kernels.Select(kernel => kernel.Max(curve => curve.Width) / Pattern(kernel))];
        sheet.Judge(
            "The uncertainty is small beside the patterns: each kernel's widest band is under a third of its widest gap between states",
            $"it is {100 * shares.Min():F0}% to {100 * shares.Max():F0}% of that gap",
            shares.Max() < 1 / 3.0
        );
        Curve[] curves = [.. kernels.SelectMany(kernel => kernel)];
        int covering = curves.Count(curve => curve.Covers);
        sheet.Judge("The bands hold the true curves", $"{covering} of {curves.Length} do, at every lag", covering == curves.Length);
    }

    private static double[] Quantiles(HawkesModel[] fits, (string Target, KernelTerm Term) real, double level) =>
        Array.ConvertAll(Lags, lag => fits.Select(fit => Like(fit, real)?.NormUpTo(lag) ?? 0).Quantile(level));

    private static double Pattern(IEnumerable<Curve> kernel) =>
        Lags.Max(lag => kernel.Max(curve => curve.Truth.NormUpTo(lag)) - kernel.Min(curve => curve.Truth.NormUpTo(lag)));

    private static Chart Panel(IGrouping<string, Curve> kernel) =>
        kernel.Aggregate(
            new Chart(kernel.Key, Axis.Lag("lag"), Axis.FromZero("offspring within the lag")),
            (chart, curve) => chart.Band(curve.Truth.State!, Lags, curve.Low, curve.High).Line(curve.Truth.State!, Lags, curve.Norms)
        );

    private sealed record Curve(KernelTerm Truth, double[] Low, double[] High)
    {
        public double Width => High.Zip(Low, (high, low) => high - low).Max();

        public IEnumerable<double> Norms => Lags.Select(Truth.NormUpTo);

        public bool Covers => Norms.Index().All(norm => Low[norm.Index] <= norm.Item && norm.Item <= High[norm.Index]);
    }
}
