using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using static Hawkline.Papers.Sfendourakis.FactorDesigns;

namespace Hawkline.Papers.Sfendourakis;

/// <summary>Table 1: direct maximisation and EM, on short paths with one exponential.</summary>
internal static class EstimatorTable
{
    private static readonly Spread[] LBfgsB = Published(
        [0.500, 3.992, 0.408, 8.037, 1.935, 0.242, -0.247, 0.254, 0.991, 0.212, 8.011, 2.352, -0.245, 0.245],
        [0.045, 0.372, 0.196, 0.642, 1.316, 0.054, 0.072, 0.030, 0.239, 0.154, 1.859, 1.878, 0.117, 0.111]
    );

    private static readonly Spread[] Tnc = Published(
        [0.500, 3.938, 0.401, 7.980, 2.051, 0.256, -0.245, 0.247, 1.024, 0.217, 8.216, 2.229, -0.253, 0.252],
        [0.048, 0.436, 0.195, 0.749, 1.378, 0.055, 0.065, 0.034, 0.235, 0.132, 1.914, 1.395, 0.117, 0.110]
    );

    private static readonly Spread[] Em = Published(
        [0.505, 3.983, 0.404, 7.911, 2.081, 0.249, -0.246, 0.249, 1.022, 0.216, 8.045, 2.065, -0.246, 0.251],
        [0.034, 0.397, 0.266, 0.705, 1.424, 0.062, 0.067, 0.027, 0.215, 0.141, 1.679, 1.829, 0.112, 0.106]
    );

    public static void Run(Lab lab, Sheet sheet)
    {
        int length = lab.Length(1000);
        Pair[] fits = lab.Repeat("fits", lab.Count(Paths, Paths), (seed, execution) =>
        {
            EventSeries path = OneTerm.Simulate(length, seed);
            return new Pair(Fits.By("mle", Spec(1), [path], execution), Fits.By("em", Spec(1), [path], execution));
        });
        (Spread[] direct, Spread[] em) = (Spreads(fits.Select(pair => pair.Direct)), Spreads(fits.Select(pair => pair.Em)));
        sheet.Repetitions([fits.Length], $"{Paths}");
        sheet.Say(
            $"{fits.Length} paths of exp-factor-1 to T = {length:N0}, with {fits.Average(pair => pair.Direct.Fit!.Events):N0} events on "
                + "average, each fitted with no starting values. The true values are the round ones nearest to the paper's medians."
        );
        sheet.Table(
            "Medians, and interquartile ranges in brackets",
            ["parameter", "true>", "mle>", "paper: L-BFGS-B>", "paper: TNC>", "em>", "paper: EM>"],
            Parameters(OneTerm)
                .Select(string[] (truth, at) =>
                    [truth.Name, $"{truth.Value}", $"{direct[at]}", $"{LBfgsB[at]}", $"{Tnc[at]}", $"{em[at]}", $"{Em[at]}"]
                )
        );

        (Spread Ours, Spread Theirs)[] cells = [.. direct.Zip(LBfgsB), .. direct.Zip(Tnc), .. em.Zip(Em)];
        double medians = cells.Max(cell => cell.Ours.MedianGap(cell.Theirs)),
            ranges = cells.Max(cell => cell.Ours.RangeGap(cell.Theirs));
        sheet.Judge("The 42 medians, to 3 standard errors", $"the largest gap is {medians:F1}", medians <= 3);
        sheet.Judge("The 42 interquartile ranges, to 3 standard errors", $"the largest gap is {ranges:F1}", ranges <= 3);

        double[] gaps = [.. fits.Select(pair => Math.Abs(pair.Em.Fit!.LogLikelihood - pair.Direct.Fit!.LogLikelihood))];
        int agreeing = gaps.Count(gap => gap < 0.001);
        sheet.Judge(
            "EM and direct maximisation agree: to 0.001 in log-likelihood, on 95% of paths",
            $"on {agreeing} of {gaps.Length}, and the largest gap is {gaps.Max():G2}",
            agreeing >= 0.95 * gaps.Length
        );
    }

    private static Spread[] Published(double[] medians, double[] ranges) =>
        [.. medians.Zip(ranges, (median, range) => new Spread(median, range, Paths))];

    private static Spread[] Spreads(IEnumerable<HawkesModel> fits)
    {
        (string Name, double Value)[][] rows = [.. fits.Select(Parameters)];
        return [.. rows[0].Select((_, at) => Spread.Of([.. rows.Select(row => row[at].Value)]))];
    }

    private sealed record Pair(HawkesModel Direct, HawkesModel Em);
}
