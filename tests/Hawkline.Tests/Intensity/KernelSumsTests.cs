using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Intensity;
using Hawkline.Intensity.General;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Intensity;

public sealed class KernelSumsTests
{
    public static TheoryData<int> Each => Shapes.Indexes;

    /// <summary>Bursts and ties at a market's time of day, with a thousand events or so within a kernel's reach.</summary>
    [Theory]
    [MemberData(nameof(Each))]
    public void TheTreeGivesTheDirectSumsToTheStatedError(int index)
    {
        (Kernel shape, var random, double now) = (Shapes.All[index], new RandomStream(index), 34_200);
        double[] times =
        [
            .. Enumerable.Range(0, 6000).Select(_ => now += random.Next(10) == 0 ? 0 : Math.Pow(10, (5 * random.NextDouble()) - 6.5)),
        ];
        double[] marks = Array.ConvertAll(times, _ => random.NextDouble());
        var series = EventSeries.Create(times, columns: [Column.OfNumbers("size", marks)]);
        var impact = new PerceptronImpact("event", 0.3, [new("size", -1)]);
        double[][] derivatives = [new double[times.Length], new double[times.Length]];
        double[] impacts = impact.Of(series, [.. Enumerable.Range(0, times.Length)], derivatives);
        var sources = new SourceEvents(new SourceGroups([series], null, [(0, SourceGroups.AnyState)]), 0, 0, series).Weigh(impact, [1]);
        var targets = new TimeTree([.. times.Distinct().Where((_, at) => at % 3 != 0)]);
        foreach ((bool tail, double delay) in new[] { (false, 0), (true, 0), (false, 0.37), (true, 0.37) })
        {
            var function = new LagFunction([new KernelTerm("event", 1, shape, delay: delay)], tail, 0);
            double[] sums = new double[3 * targets.Times.Length];
            KernelSums.AddAt(new LagTable(function, 100), sources, targets, sums, Check.Token);
            for (int target = 0; target < targets.Times.Length; target += 211)
            {
                (double[] direct, double[] sizes, double[] gradient) = (new double[3], new double[3], new double[shape.Values.Count + 1]);
                for (int source = 0; times[source] < targets.Times[target]; source++)
                {
                    double lag = targets.Times[target] - times[source] - delay,
                        value = tail ? 1 - shape.IntegralGradient(lag, gradient) : shape.Gradient(lag, gradient);
                    double[] parts =
                    [
                        impacts[source] * value,
                        impacts[source] * (tail ? -gradient[0] : gradient[0]),
                        derivatives[1][source] * value,
                    ];
                    for (int channel = 0; channel < 3; channel++)
                    {
                        (direct[channel], sizes[channel]) = (direct[channel] + parts[channel], sizes[channel] + Math.Abs(parts[channel]));
                    }
                }

                Assert.Equal(direct[0], sums[3 * target], 1e-8 * (1 + sizes[0]));
                Assert.Equal(direct[1], sums[(3 * target) + 1], 1e-6 * (1 + sizes[1]));
                Assert.Equal(direct[2], sums[(3 * target) + 2], 1e-8 * (1 + sizes[2]));
            }
        }
    }

    /// <summary>Counts the work, where a clock would make the test unreliable.</summary>
    [Fact]
    public void TheWorkGrowsWithTheEventsAndNotWithTheirPairs()
    {
        long Work(int count)
        {
            var series = EventSeries.Create(Enumerable.Range(0, count).Select(row => (row + (0.4 * Math.Sin(row))) / count));
            var sources = new SourceEvents(new SourceGroups([series], null, [(0, SourceGroups.AnyState)]), 0, 0, series).Weigh(null);
            var shape = new CountingKernel();
            var table = new LagTable(new LagFunction([new KernelTerm("event", 1, shape)], tail: false), longest: 1e-30);
            KernelSums.AddAt(table, sources, sources.Tree, new double[count], Check.Token);
            return shape.Calls;
        }

        Assert.InRange((double)Work(16_000) / Work(2000), 7, 9);
    }

    private sealed class CountingKernel() : Kernel(WeibullKernel.Weibull, 1, 1)
    {
        public long Calls { get; private set; }

        public override IReadOnlyList<double> Modes => [0];

        public override double Density(double lag) => lag > 0 && ++Calls > 0 ? 1 / ((1 + lag) * (1 + lag)) : 0;

        public override double Integral(double lag) => lag > 0 ? 1 - (1 / (1 + lag)) : 0;
    }
}
