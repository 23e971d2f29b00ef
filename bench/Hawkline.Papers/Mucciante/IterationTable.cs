using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Text;
using static Hawkline.Papers.Mucciante.UniformDesign;

namespace Hawkline.Papers.Mucciante;

/// <summary>Table 1: how algorithm 1 settles, and the means of its fourth iteration.</summary>
internal static class IterationTable
{
    /// <summary>The columns before this one are parameters, and the others are counts.</summary>
    private const int Counts = 6;

    private static readonly string[] Columns = ["b1>", "b2>", "b3>", "c>", "d>", "a>", "off by 10%>", "5%>", "1%>"];

    /// <summary>For each K: one path's first three iterations, which its fourth repeats, and the mean of the fourth.</summary>
    private static readonly double[][][] Published =
    [
        [
            [0.675, 0.640, 0.684, 0.701, 1.130, 2.171, 0, 0, 3],
            [0.677, 0.637, 0.684, 1.014, 0.988, 2.008, 0, 0, 3],
            [0.677, 0.637, 0.684, 1.014, 0.988, 2.008, 0, 0, 3],
            [0.668, 0.667, 0.665, 0.998, 0.999, 2.000, 0, 0, 1.26],
        ],
        [
            [0.648, 0.614, 0.658, 0.701, 1.130, 2.171, 0, 1, 8],
            [0.677, 0.637, 0.684, 1.007, 0.997, 2.013, 0, 0, 3],
            [0.677, 0.637, 0.684, 1.014, 0.988, 2.008, 0, 0, 3],
            [0.664, 0.663, 0.661, 0.998, 1.000, 2.001, 0, 0, 2.30],
        ],
        [
            [0.635, 0.600, 0.645, 0.701, 1.130, 2.171, 0, 1, 10],
            [0.674, 0.634, 0.681, 1.005, 1.002, 2.019, 0, 0, 3],
            [0.675, 0.635, 0.682, 1.014, 0.989, 2.009, 0, 0, 3],
            [0.659, 0.658, 0.655, 0.997, 1.002, 2.003, 0, 0.02, 3.42],
        ],
    ];

    /// <summary>The fits are by K, path and iteration.</summary>
    public static void Show(Sheet sheet, Iterate[][][] fits)
    {
        Mean[][] means = [.. fits.Select(paths => Mean.OfColumns(paths.Select(steps => steps[^1].Row())))];
        sheet.Table(
            "Table 1: the first path's iterations. The paper's path is another",
            ["K>", "iteration>", "whose", .. Columns],
            Sizes.SelectMany((size, k) =>
                fits[k][0].Take(3).SelectMany(IEnumerable<string[]> (step, at) =>
                    [[$"{size}", $"{at + 1}", "ours", .. Cells(step.Row(), 0)], ["", "", "paper", .. Cells(Published[k][at], 0)]]
                )
            )
        );
        sheet.Table(
            "Table 1: means at the fourth iteration. The last columns count the coefficients that are off by that share of 2/3",
            ["K>", "whose", .. Columns],
            Sizes.SelectMany(IEnumerable<string[]> (size, k) =>
                [
                    [$"{size}", "ours", .. Cells(means[k].Select(mean => mean.Value), 2)],
                    ["", "paper", .. Cells(Published[k][^1], 2)],
                    ["", "our standard error", .. Cells(means[k].Select(mean => mean.Error), 2)],
                ]
            )
        );

        double Gap(IEnumerable<int> columns) => means.Select((row, k) => columns.Max(at => row[at].Gap(Published[k][^1][at], Paths))).Max();
        (double parameters, double errors) = (Gap(Enumerable.Range(0, Counts)), Gap([Columns.Length - 1]));
        sheet.Judge("The 18 mean estimates, to 3 standard errors", $"the largest gap is {parameters:F1}", parameters <= 3);
        sheet.Judge("The mean counts of coefficients off by 1%, to 3 standard errors", $"the largest gap is {errors:F1}", errors <= 3);
        double change = fits.SelectMany(paths => paths).Max(steps => Change(steps[Math.Min(2, steps.Length - 1)], steps[^1]));
        sheet.Judge(
            "Three iterations are enough: the fourth moves none of the six estimates by 0.5%",
            $"the largest move on any path is {Words.Percent(change, 2)}",
            change < 0.005
        );
    }

    private static double Change(Iterate from, Iterate to) =>
        from.Row().Zip(to.Row(), (before, after) => Math.Abs((after / before) - 1)).Take(Counts).Max();

    private static IEnumerable<string> Cells(IEnumerable<double> row, int decimalsOfCounts) =>
        row.Select((value, at) => Words.Fixed(value, at < Counts ? 3 : decimalsOfCounts));
}
