using Hawkline.Empirical;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Hawkline.Tests.Branching;

public sealed class CumulantTests
{
    [Theory]
    [InlineData(128, 0.003)]
    [InlineData(256, 0.11)]
    [InlineData(512, 0.4)]
    public void TheSweepAgreesWithCountingEachWindow(int bits, double halfWidth)
    {
        EventSeries[] episodes = [Make.Awkward(500, seed: 1), Make.Awkward(300, seed: 2, halt: false)];
        Cumulants fast = new CumulantBlocks(new EventRuns(episodes), halfWidth, Check.Execution(bits)).Estimate;
        foreach ((int i, int j) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
        {
            (double second, double third) = (Plain(episodes, halfWidth, i, j, null), Plain(episodes, halfWidth, i, j, j));
            Check.Close((second + Plain(episodes, halfWidth, j, i, null)) / 2, fast.Covariance[i, j], 1e-9);
            Check.Close((third + (2 * Plain(episodes, halfWidth, j, i, j))) / 3, fast.Skewness[i, j], 1e-9);
        }
    }

    [Theory]
    [InlineData(50, 5000)]
    [InlineData(12, 5000)]
    public void PoissonCumulantsAreUnbiasedOnAShortDay(int halfWidths, int days)
    {
        IntegratedCumulants[] all =
        [
            .. Enumerable.Range(0, days).Select(day => Flows.Cumulants(0.2, Flows.Poisson(0.2 * halfWidths, day, 10, 6))),
        ];
        void Mean(double expected, Func<IntegratedCumulants, double> value)
        {
            (double mean, double deviation) = all.Select(value).MeanStandardDeviation();
            Assert.InRange((mean - expected) / (deviation / Math.Sqrt(days)), -3, 3);
        }

        Mean(10, each => each.Covariance[0][0]);
        Mean(0, each => each.Covariance[0][1]);
        Mean(10, each => each.Skewness[0][0]);
        Mean(6, each => each.Skewness[1][1]);
        Mean(0, each => each.Skewness[0][1]);
    }

    [Fact]
    public void EstimatesApproachTheExactCumulants()
    {
        var model = Places.Model("exp-2d");
        IntegratedCumulants exact = IntegratedCumulants.Of(model.Types, Flows.Matrix(model), [1.5, 1]),
            seen = Flows.Cumulants(12, Make.Path(model, 100_000));
        foreach ((int i, int j) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
        {
            Check.Close(exact.MeanIntensity[i], seen.MeanIntensity[i], 0.02);
            Check.Close(exact.Covariance[i][j], seen.Covariance[i][j], 0.06);
            Check.Close(exact.Skewness[i][j], seen.Skewness[i][j], 0.3);
        }
    }

    [Fact]
    public void TheSkewnessRepeatsTheColumnsType()
    {
        // Each a has a Poisson number of b's with mean 1/2, so a cluster gives E[a b²] = 3/4 and E[b a²] = 1/2.
        var exact = IntegratedCumulants.Of(
            ["a", "b"],
            [
                [0, 0],
                [0.5, 0],
            ],
            [1, 1]
        );
        Assert.Equal((0.75, 0.5), (exact.Skewness[0][1], exact.Skewness[1][0]));
    }

    [Fact]
    public void DaysOfDifferentActivityDoNotLookLikeClustering()
    {
        IntegratedCumulants pooled = Flows.Cumulants(0.5, Flows.Poisson(4000, 1, 2), Flows.Poisson(4000, 2, 8));
        Check.Close(5, pooled.MeanIntensity[0], 0.03);
        Check.Close(5, pooled.Covariance[0][0], 0.08);
    }

    [Fact]
    public void TheBootstrapSpreadsAsRepeatedDaysDo()
    {
        CumulantBlocks Day(int seed) => new(new EventRuns([Flows.Poisson(400, seed, 4)]), 0.5, Check.Execution());
        CumulantBlocks[] days = [.. Enumerable.Range(0, 300).Select(Day)];
        var random = new RandomStream(1);
        foreach (
            Func<Cumulants, double> value in new Func<Cumulants, double>[]
            {
                c => c.Mean[0],
                c => c.Covariance[0, 0],
                c => c.Skewness[0, 0],
            }
        )
        {
            double drawn = days.SelectMany(day => Enumerable.Range(0, 10).Select(_ => value(day.Resample(random)) - value(day.Estimate)))
                .RootMeanSquare();
            Assert.InRange(drawn / days.Select(day => value(day.Estimate)).StandardDeviation(), 0.85, 1.15);
        }
    }

    [Fact]
    public void TheCovarianceDensityAgreesWithAllPairs()
    {
        EventSeries series = Make.Awkward(400, seed: 3);
        double[] edges = [0, 1e-4, 0.01, 0.7, 3];
        var density = CovarianceDensity.Of([series], edges, Check.Execution());
        foreach ((int target, int source) in new[] { (0, 0), (0, 1), (1, 0) })
        {
            (double Sum, double Area) UpTo(double lag)
            {
                (double sum, double area) = (0, 0);
                foreach (Interval interval in series.Intervals)
                {
                    double[] Times(int type) =>
                        [.. Flows.Events(series, interval).Where(each => each.Type == type).Select(each => each.Time)];
                    (double[] later, double[] earlier, double length) = (Times(target), Times(source), interval.To - interval.From);
                    double band = ((length * length) - Math.Pow(length - lag, 2)) / 2;
                    sum +=
                        earlier.Sum(s => later.Count(t => t > s && t <= s + lag) - (later.Length / length * Math.Min(lag, interval.To - s)))
                        - (earlier.Length / length * (later.Sum(t => Math.Min(lag, t - interval.From)) - (later.Length / length * band)));
                    area += band;
                }

                return (sum, area);
            }

            for (int bin = 0; bin < density.Bins; bin++)
            {
                var (low, high) = (UpTo(edges[bin]), UpTo(edges[bin + 1]));
                Check.Close((high.Sum - low.Sum) / (high.Area - low.Area), density.Density(target, source, bin), 1e-7);
            }

            int tied = series
                .Intervals.Select(interval => Flows.Events(series, interval))
                .Sum(events => events.Where(a => a.Type == source).Sum(a => events.Count(b => b.Type == target && b.Time == a.Time)));
            Check.Close(tied / series.ObservedTime, density.Instant(target, source), 1e-12);
        }
    }

    /// <summary>∫ X_j X_k (dN_i − Λ_i dt) over whole windows, with each window counted anew. Without k, that factor is 1.</summary>
    private static double Plain(EventSeries[] episodes, double halfWidth, int i, int j, int? k)
    {
        (double sum, double time) = (0, 0);
        foreach (
            (EventSeries series, Interval interval) in episodes.SelectMany(each => each.Intervals, (each, interval) => (each, interval))
        )
        {
            (double Time, int Type)[] events = Flows.Events(series, interval);
            (double length, double from, double to) = (interval.To - interval.From, interval.From + halfWidth, interval.To - halfWidth);
            double Rate(int type) => events.Count(each => each.Type == type) / length;
            double X(int type, double at) =>
                events.Count(each => each.Type == type && each.Time > at - halfWidth && each.Time <= at + halfWidth)
                - (2 * halfWidth * Rate(type));
            double Product(double at) => X(j, at) * (k is { } other ? X(other, at) : 1);
            double[] cuts =
            [
                from,
                .. events
                    .SelectMany(each => new[] { each.Time - halfWidth, each.Time + halfWidth })
                    .Where(at => at > from && at < to)
                    .Order(),
                to,
            ];
            sum +=
                events.Where(each => each.Type == i && each.Time >= from && each.Time < to).Sum(each => Product(each.Time))
                - (Rate(i) * cuts.Zip(cuts.Skip(1), (a, b) => (b - a) * Product((a + b) / 2)).Sum());
            double share = 2 * halfWidth / length;
            time += (to - from) * (1 - share) * (k is null ? 1 : 1 - (2 * share));
        }

        return sum / time;
    }
}
