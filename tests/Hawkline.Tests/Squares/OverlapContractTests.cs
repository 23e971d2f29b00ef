using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using MathNet.Numerics.Integration;

namespace Hawkline.Tests.Squares;

/// <summary>Every kind's overlaps with every other and with every moving baseline, against plain quadrature.</summary>
public sealed class OverlapContractTests
{
    private static readonly (double From, double To, double Lag)[] Spans =
    [
        (0, 1e9, 0),
        (-1, 1e9, 0.27),
        (0.004, 0.55, 0.002),
        (0.25, 2, -0.345),
    ];
    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void ExactOverlapsMatchQuadrature(int index)
    {
        Kernel first = Shapes.All[index];
        foreach (Kernel second in Shapes.All)
        {
            Overlap overlap = Overlap.Exact(new KernelMesh(first), new KernelMesh(second));
            foreach ((double from, double to, double lag) in Spans)
            {
                double plain = Plain(
                    u => first.Density(u) * second.Density(u + lag),
                    from,
                    to,
                    [0, -lag, .. first.Breaks, .. second.Breaks.Select(at => at - lag)]
                );
                Check.Close(plain, overlap.Over(from, to, lag, 0, [], []), 1e-8, $"{first.Kind} on {second.Kind} at {lag}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void GradientsMatchDifferencesWhetherClosedOrSampled(int index)
    {
        (Kernel first, var random) = (Shapes.All[index], new RandomStream(index));
        foreach (
            (Kernel second, (double from, double to, double lag)) in Shapes
                .All.Take(9)
                .SelectMany(second => Spans[1..].Select(span => (second, span)))
        )
        {
            double Exact(Kernel a, Kernel b) => Overlap.Exact(new KernelMesh(a), new KernelMesh(b)).Over(from, to, lag, 0, [], []);
            double[] wanted =
            [
                Exact(first, second),
                .. Differences(first, moved => Exact(moved, second)),
                .. Differences(second, moved => Exact(first, moved)),
            ];
            Overlap? closed = Overlap.Closed(first, second);
            Unbiased(wanted, closed is null ? 60 : 1, $"{first.Kind} on {second.Kind} at {lag}", () =>
            {
                (Overlap overlap, double[] sums, int draws) = (
                    closed ?? new SampledOverlap(new KernelDraws(first, random), second),
                    new double[wanted.Length],
                    closed is null ? 64 : 1
                );
                for (int draw = 0; draw < draws; draw++)
                {
                    sums[0] += overlap.Over(from, to, lag, 1.0 / draws, sums.AsSpan(1), sums.AsSpan(1 + first.Values.Count)) / draws;
                }

                return sums;
            });
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void OverlapsWithBaselinesMatchQuadrature(int index)
    {
        const double Time = 0.8,
            Delay = 0.1;
        (Kernel shape, var random) = (Shapes.All[index], new RandomStream(index));
        EventSeries[] episodes = [EventSeries.Create([Time]).WithWindow(0, 1.6m)];
        MovingBaseline[] baselines =
        [
            new StepsBaseline([0.5, 1.25], [1, 3, 2]),
            new LinearBaseline(2, -0.7),
            new CosineBaseline(0.5, 2, 9, 1),
        ];
        foreach (MovingBaseline baseline in baselines)
        {
            double Exact(Kernel kernel) =>
                Plain(u => kernel.Density(u) * baseline.RateAt(Time + Delay + u), 0, 0.7, [0, 0.35, .. kernel.Breaks]);
            var basis = new BaselineBasis(new BaselinePieces(episodes, baseline), baseline);
            Unbiased([Exact(shape), .. Differences(shape, Exact)], 60, $"{shape.Kind} on {baseline.Kind}", () =>
            {
                (var term, var overlap) = (new Component(shape, Delay, 1, random), new BaselineOverlap(basis));
                return [Enumerable.Range(0, 64).Average(_ => overlap.Of(term, 0, Time, 1.0 / 64)), .. term.ShapeGradient[..^1]];
            });
            if (basis.IsSmooth)
            {
                var waves = new ShapeWaves(new KernelMesh(shape), Delay, basis, 10);
                double Beyond(double time) => basis.Rate(0, basis.At(0, time) * waves.After(time - Time));
                Check.Close(Exact(shape), Beyond(Time) - Beyond(1.6), 1e-8, $"{shape.Kind} on {baseline.Kind}");
            }
        }
    }

    /// <summary>The mean of the estimates is within five standard errors of each figure that is a number.</summary>
    private static void Unbiased(double[] wanted, int repeats, string what, Func<double[]> estimate)
    {
        double[][] all = [.. Enumerable.Range(0, repeats).Select(_ => estimate())];
        foreach ((int at, double figure) in wanted.Index().Where(each => !double.IsNaN(each.Item)))
        {
            double mean = all.Average(each => each[at]),
                error = Math.Sqrt(all.Average(each => Math.Pow(each[at] - mean, 2)) / repeats);
            Assert.True(
                Math.Abs(mean - figure) <= (5 * error) + (2e-5 * Math.Max(1, Math.Abs(figure))),
                $"{what}, figure {at}: {mean} ± {error} for {figure}"
            );
        }
    }

    /// <summary>NaN for a parameter that moves a jump.</summary>
    private static IEnumerable<double> Differences(Kernel shape, Func<Kernel, double> function) =>
        shape.Values.Select(
            (value, index) =>
            {
                Kernel Moved(double by) =>
                    shape.Family.Create([.. shape.Values.Select((each, at) => at == index ? each * (1 + by) : each)]);
                return shape.Family.Parameters[index].MovesJump
                    ? double.NaN
                    : (function(Moved(1e-6)) - function(Moved(-1e-6))) / (2e-6 * value);
            }
        );

    /// <summary>Twenty points on panels that triple in length after each break.</summary>
    private static double Plain(Func<double, double> function, double from, double to, double[] breaks)
    {
        double[] edges =
        [
            .. breaks
                .SelectMany(edge => Enumerable.Range(-32, 52).Select(power => edge + Math.Pow(3, power)).Append(edge))
                .Append(from)
                .Append(to)
                .Where(at => at >= from && at <= to)
                .Order(),
        ];
        return edges
            .Zip(edges[1..], (low, high) =>
                (high - low)
                * Enumerable.Range(0, 20).Sum(at => Rule.GetWeight(at) * function(double.Lerp(low, high, Rule.GetAbscissa(at))))
            )
            .Sum();
    }
}
