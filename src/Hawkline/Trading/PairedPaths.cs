using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Trading;

/// <summary>
/// Paths with an order, each beside one that has the same random numbers and no order. The first of them are also run with other
/// quantities and durations.
/// </summary>
internal sealed class PairedPaths
{
    private const int UsualPaths = 1000,
        FewestPaths = 100,
        LagsDuring = 20;

    /// <summary>The events of all the paths together, at the data's mean rate.</summary>
    private const double UsualEvents = 8e6;

    private static readonly double[] Quantities = [0.25, 0.5, 2, 4],
        SharesAfter = [0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

    private static readonly decimal[] Durations = [0.25m, 0.5m, 2];

    /// <summary>The lags at which the paths without an order are read.</summary>
    private readonly long[] _watched;
    private readonly double[][] _without;
    private readonly Dictionary<ParentOrder, TradedPath[]> _with;

    /// <param name="real">The real market at the start.</param>
    /// <param name="order">The order.</param>
    /// <param name="after">The nanoseconds for which its impact is followed after its end.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <param name="progress">Told after each path.</param>
    public PairedPaths(RealMarket real, ParentOrder order, long after, Execution execution, IProgress<WorkProgress>? progress)
    {
        Order = order;
        Lags =
        [
            .. Enumerable
                .Range(1, LagsDuring)
                .Select(step => (long)((decimal)order.End * step / LagsDuring))
                .Concat(SharesAfter.Select(share => order.End + (long)Math.Round(share * after)))
                .Distinct(),
        ];
        ParentOrder[] others =
        [
            .. Quantities
                .Select(times => order.Scaled(times, 1))
                .Concat(Durations.Select(times => order.Scaled(1, times)))
                .Where(other => other.IsPossible && (other.Lots, other.Duration) != (order.Lots, order.Duration))
                .DistinctBy(other => (other.Lots, other.Duration)),
        ];
        _watched = [.. Lags.Union(others.Select(other => other.End)).Order()];

        double events = Events(order, Lags[^1]) + (order.Book.Observed.Rate * _watched[^1] / Stamp.Second)
            + (others.Sum(other => Events(other, other.End)) / 2);
        int paths = order.Options.Paths ?? (int)Math.Clamp(UsualEvents / events, FewestPaths, UsualPaths) / 10 * 10,
            done = 0;
        (CurvePaths, _without) = (Math.Min(paths, Math.Max(FewestPaths, paths / 2)), new double[paths][]);
        _with = others.ToDictionary(other => other, _ => new TradedPath[CurvePaths]);
        _with[order] = new TradedPath[paths];
        execution.For(paths, (path, _) =>
        {
            var start = new Market(real.Branch(order.Options.Seed, path));
            foreach ((ParentOrder each, TradedPath[] results) in _with.Where(each => path < each.Value.Length))
            {
                results[path] = Trader.Work(start.Copy(), each, each == order ? Lags : [each.End], execution.Cancellation);
            }

            _without[path] = Trader.Watch(start, order.Buys, _watched, execution.Cancellation);
            int units = Interlocked.Add(ref done, path < CurvePaths ? 3 : 1);
            progress?.Report(new WorkProgress("simulating", units / (paths + (2.0 * CurvePaths))));
        });
    }

    public ParentOrder Order { get; }

    /// <summary>The nanoseconds after the start at which the order's impact is known. Its end is among them.</summary>
    public long[] Lags { get; }

    /// <summary>The paths that are run with other quantities and durations.</summary>
    public int CurvePaths { get; }

    /// <summary>The order and those that differ from it in quantity alone, the smallest first.</summary>
    public IEnumerable<ParentOrder> BySize => _with.Keys.Where(each => each.Duration == Order.Duration).OrderBy(each => each.Lots);

    public IEnumerable<ParentOrder> ByDuration => _with.Keys.Where(each => each.Lots == Order.Lots).OrderBy(each => each.Duration);

    public TradedPath[] With(ParentOrder order) => _with[order];

    public CostPoint Point(ParentOrder order)
    {
        Estimate filled = new Draws(_with[order].Select(path => path.FilledShare)).Mean;
        return new CostPoint(
            order.Quantity,
            order.Options.Duration,
            new Draws(_with[order].Select(path => path.Shortfall)),
            filled,
            new Draws(Impacts(order, order.End)).Mean,
            new Draws(Drifts(order.End)).StandardDeviation * Math.Sqrt(filled.Value * order.Lots / order.UsualVolume)
        );
    }

    /// <summary>The mid's move by a lag on each path without an order.</summary>
    public double[] Drifts(long lag)
    {
        int at = Array.BinarySearch(_watched, lag);
        return Array.ConvertAll(_without, moves => moves[at]);
    }

    /// <summary>An order's impact on each of its paths. That of another than <see cref="Order"/> is known only at its end.</summary>
    public double[] Impacts(ParentOrder order, long lag)
    {
        int at = order == Order ? Array.BinarySearch(Lags, lag) : 0;
        return [.. _with[order].Zip(Drifts(lag), (path, drift) => path.Moves[at] - drift)];
    }

    /// <summary>Roughly the work of a path: the others' events, the child orders, and the queues that those take.</summary>
    private static double Events(ParentOrder order, long lag) =>
        (order.Book.Observed.Rate * lag / Stamp.Second) + order.Children.Length + (order.Lots / Math.Max(1, order.Book.Observed.Queue));
}
