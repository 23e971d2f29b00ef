using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using static Hawkline.Papers.Mucciante.UniformDesign;

namespace Hawkline.Papers.Mucciante;

/// <summary>Section 3.2. Both tables start from the fits with B = K, whose first iteration sets the bounds of table 2.</summary>
internal static class AlternatingStudy
{
    public static void Run(Lab lab, Sheet sheet)
    {
        (int count, int events) = (lab.Count(Paths, Paths), lab.Length(Jumps));
        Iterate[][][] loose =
        [
            .. Sizes.Select(size => lab.Repeat($"{size}", count, (seed, execution) => Fit(Simulate(size, events, seed), size, execution))),
        ];
        BoundedFit[] Bounded(int k, int seed, Execution execution)
        {
            EventSeries path = Simulate(Sizes[k], events, seed);
            double unit = BoundTable.Unit(loose[k][seed - 1][0], events / path.Times[^1]);
            return
            [
                .. BoundTable.Multiples.Select(multiple => new BoundedFit(multiple * unit, Fit(path, multiple * unit, execution)[^1])),
                new(Sizes[k], loose[k][seed - 1][^1]),
            ];
        }

        BoundedFit[][][] bounded =
        [
            .. Sizes.Select((size, k) =>
                lab.Repeat($"{size}-bounded", lab.Count(size < 100 ? Paths : 20, Paths), (seed, execution) => Bounded(k, seed, execution))
            ),
        ];
        sheet.Repetitions([count, .. bounded.Select(paths => paths.Length)], $"{Paths}");
        sheet.Say(
            $"{count} paths of {events:N0} events, with K covariates. The truth is b1 = b2 = b3 = 2/3, the other coefficients 0, "
                + "and (c, d, a) = (1, 1, 2)."
        );
        IterationTable.Show(sheet, loose);
        BoundTable.Show(sheet, bounded);
    }
}
