using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Text;
using static Hawkline.Papers.Mucciante.UniformDesign;

namespace Hawkline.Papers.Mucciante;

/// <summary>Table 2: how the errors depend on the bound B on each coefficient.</summary>
internal static class BoundTable
{
    private const int L1 = 0,
        L2 = 1,
        FalsePositives = 2,
        FalseNegatives = 3,
        Bound = 4;

    private static readonly int[] Decimals = [4, 4, 1, 0, 3];

    /// <summary>For each K, l1 and l2 at the multiple 0.5, and then at all other bounds.</summary>
    private static readonly double[][][] PublishedErrors =
    [
        [[0.0281, 0.0334], [0.0150, 0.0191]],
        [[0.0540, 0.0412], [0.0215, 0.0221]],
        [[0.0585, 0.0385], [0.0324, 0.0265]],
    ];

    private static readonly double[] PublishedBounds = [0.6496, 1.2991, 12.9915];

    public static IReadOnlyList<double> Multiples { get; } = [0.5, 1, 10];

    /// <summary>(11) at the multiple 1. Its c is that of (9), the rate over d, which is the reading that gives the paper's B.</summary>
    public static double Unit(Iterate first, double eventRate) => (1 - (1 / first.A)) / (first.C / first.D) * eventRate;

    /// <summary>The fits are by K, path and bound: each of the multiples, and then B = K.</summary>
    public static void Show(Sheet sheet, BoundedFit[][][] fits)
    {
        Line[] lines =
        [
            .. fits.SelectMany((paths, k) =>
                paths[0].Select((_, at) => new Line(Sizes[k], at, Mean.OfColumns(paths.Select(path => path[at].Row())), Published(k, at)))
            ),
        ];
        sheet.Table(
            "Table 2: means, with the paper's in brackets",
            ["K>", "paths>", "multiple>", "l1>", "l2>", "false positives>", "false negatives>", "B>"],
            lines.Select(line => line.Cells())
        );

        double moved = fits.SelectMany(paths => paths).Max(path => path[1..].Max(fit => Math.Abs(fit.Row()[L1] - path[^1].Row()[L1])));
        sheet.Judge("From the multiple 1 up, the bound changes nothing", $"l1 moves by at most {moved:G1} on any path", moved < 1e-6);
        int worse = lines.Chunk(Multiples.Count + 1).Count(group => group[0].Ours[L1].Value > group[1].Ours[L1].Value);
        sheet.Judge("The multiple 0.5 does worse", $"it does for {worse} of {Sizes.Count} values of K", worse == Sizes.Count);
        foreach ((string name, int column) in ((string, int)[])[("l1", L1), ("l2", L2), ("B", Bound)])
        {
            double gap = lines.Max(line => line.Ours[column].Gap(line.Theirs[column], Paths));
            sheet.Judge($"The means of {name}, to 3 standard errors", $"the largest gap is {gap:F1}", gap <= 3);
        }

        double missed = lines.Max(line => line.Ours[FalseNegatives].Value);
        sheet.Judge("There are no false negatives", $"the largest mean is {missed:G2}", missed == 0);
        Line[] widest = [.. lines.Where(line => line.K > Active && line.Place == Multiples.Count)];
        sheet.Judge(
            "Every idle coefficient is a false positive",
            string.Join(", and ", widest.Select(line => $"{line.Ours[FalsePositives].Value:F1} of {line.K - Active}")),
            widest.All(line => line.Ours[FalsePositives].Value == line.Theirs[FalsePositives])
        );
    }

    private static double[] Published(int k, int place) =>
        [.. PublishedErrors[k][Math.Min(place, 1)], Sizes[k] - Active, 0, place < Multiples.Count ? PublishedBounds[place] : Sizes[k]];

    /// <summary>The means for one K and one place among the bounds.</summary>
    private sealed record Line(int K, int Place, Mean[] Ours, double[] Theirs)
    {
        public string[] Cells() =>
            [
                .. Place == 0 ? new[] { $"{K}", $"{Ours[L1].Count}" } : ["", ""],
                Place < Multiples.Count ? $"{Multiples[Place]}" : "B = K",
                .. Decimals.Select((decimals, at) => $"{Words.Fixed(Ours[at].Value, decimals)} ({Words.Fixed(Theirs[at], decimals)})"),
            ];
    }
}
