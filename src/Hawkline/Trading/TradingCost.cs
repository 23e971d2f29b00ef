using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Trading;

/// <summary>
/// What an order costs in a simulated market that starts from a real book. Costs are in ticks a share against the mid at the start, and
/// positive for a loss. They are the model's: public data cannot confirm the cost of a large order.
/// </summary>
public sealed class TradingCost
{
    /// <summary>The impact is followed after the end for at least the time of this many events.</summary>
    private const int EventsAfter = 500;

    /// <summary>The most events of one path, at the data's mean rate.</summary>
    private const double MostEvents = 1e8;

    private TradingCost(HawkesModel model, EventSeries input, Market start, PairedPaths paths)
    {
        (Order, Start, InputName, CurvePaths) = (paths.Order, start, input.Name, paths.CurvePaths);
        TradedPath[] own = paths.With(Order);
        Draws? Known(Func<TradedPath, double?> figure) =>
            own.Select(figure).OfType<double>().ToList() is [_, ..] all ? new Draws(all) : null;
        CostPoint point = paths.Point(Order);
        (Shortfall, FilledShare) = (point.Shortfall, point.FilledShare);
        (FilledShortfall, FirstFillTime, FillTime) =
            (Known(path => path.FilledShortfall), Known(path => path.FirstFill), Known(path => path.LastFill));
        (FillProbability, AnyFillProbability) =
            (Estimate.OfShare(FillTime?.Count ?? 0, Paths), Estimate.OfShare(FirstFillTime?.Count ?? 0, Paths));
        Impact = [.. paths.Lags.Select(lag => new ImpactPoint(Seconds(lag), Mean(paths.Impacts(Order, lag)), Mean(paths.Drifts(lag))))];
        AtEnd = new ImpactPoint(Seconds(Order.End), point.Impact, Mean(paths.Drifts(Order.End)));
        ImpactLeft = ImpactLaws.ShareLeft(paths.Impacts(Order, Order.End), paths.Impacts(Order, paths.Lags[^1]));
        (BySize, ByDuration) = ([.. paths.BySize.Select(paths.Point)], [.. paths.ByDuration.Select(paths.Point)]);
        ImpactExponent = ImpactLaws.Exponent(paths.BySize.Select(order => (order.Lots, paths.Impacts(order, order.End)[..CurvePaths])));
        Warnings = [.. TradingCaveats.OfOrder(Order, start, own), .. TradingCaveats.OfResult(Order, point, AtEnd.Drift)];
        Assumptions = [.. TradingCaveats.Assumptions(Order, start, model, input)];
    }

    /// <summary>The number of pairs of paths.</summary>
    public int Paths => Shortfall.Count;

    /// <summary>
    /// The implementation shortfall of the whole quantity. A share that is not filled counts as if it traded at the mid at the order's
    /// end, so the cost of finishing the order is left out.
    /// </summary>
    public Draws Shortfall { get; }

    /// <summary>The cost of the filled shares alone, on the paths that have any. Null if none has.</summary>
    public Draws? FilledShortfall { get; }

    /// <summary>The mean share of the quantity that is filled.</summary>
    public Estimate FilledShare { get; }

    /// <summary>The chance that the whole quantity is filled.</summary>
    public Estimate FillProbability { get; }

    /// <summary>The chance that any of it is.</summary>
    public Estimate AnyFillProbability { get; }

    /// <summary>The seconds until the whole quantity is filled, on the paths where it is. Null if there are none.</summary>
    public Draws? FillTime { get; }

    /// <summary>The seconds until the first fill, on the paths that have one. Null if none has.</summary>
    public Draws? FirstFillTime { get; }

    /// <summary>The impact during the order and after it.</summary>
    public IReadOnlyList<ImpactPoint> Impact { get; }

    /// <summary>The share of the impact at the order's end that is left at the last lag. Null if there is no clear impact.</summary>
    public Estimate? ImpactLeft { get; }

    /// <summary>The same schedule for a quarter of the quantity up to four times it. The others have half as many paths.</summary>
    public IReadOnlyList<CostPoint> BySize { get; }

    /// <summary>The same for a quarter of the duration up to twice it.</summary>
    public IReadOnlyList<CostPoint> ByDuration { get; }

    /// <summary>
    /// The power of the quantity by which impact grows in <see cref="BySize"/>. Null unless three sizes have a clear impact.
    /// </summary>
    public Estimate? ImpactExponent { get; }

    /// <summary>What was taken for granted, in sentences.</summary>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>Where the order goes beyond the book or the data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ParentOrder Order { get; }

    /// <summary>The market at the start, which is never advanced.</summary>
    internal Market Start { get; }

    internal string InputName { get; }

    internal int CurvePaths { get; }

    internal ImpactPoint AtEnd { get; }

    /// <summary>Works an order on paths that continue an episode, each beside a path without it.</summary>
    /// <param name="model">A model that was fitted with the spec <c>market</c>.</param>
    /// <param name="episodes">One episode, read with the model's <see cref="HawkesModel.Data"/>, which gives the book and its past.</param>
    /// <param name="options">The order.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model has no book, the market is not open at the start, or the order is impossible.</exception>
    public static TradingCost Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        TradingOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(episodes);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        (var plan, Execution execution) = (new MarketPlan(model), Execution.With(options.Threads, cancellationToken));
        if (episodes is not [{ } input])
        {
            throw new InputException($"The input holds {Words.Count(episodes.Count, "episode")}. An order starts in one: give that.");
        }

        long after = CheckTimes(options, plan.Book.Observed);
        RealMarket real = OpenAt(plan, input, options.From ?? input.Window.To, cancellationToken);
        var start = new Market(real.Branch(options.Seed));
        return new TradingCost(model, input, start, new PairedPaths(real, ParentOrder.Of(options, start), after, execution, progress));
    }

    private static Estimate Mean(IEnumerable<double> values) => new Draws(values).Mean;

    private static decimal Seconds(long nanoseconds) => (decimal)nanoseconds / Stamp.Second;

    /// <summary>Gives the nanoseconds for which the impact is followed after the end.</summary>
    private static long CheckTimes(TradingOptions options, BookTotals observed)
    {
        decimal longest = (decimal)Math.Min(1e8, Math.Floor(MostEvents / observed.Rate));
        (OptionName Name, decimal? Seconds)[] times =
        [
            (OptionName.Duration, options.Duration),
            (OptionName.Latency, options.Latency),
            (OptionName.After, options.After),
        ];
        foreach ((OptionName name, decimal? seconds) in times)
        {
            if (seconds > longest || seconds is > 0 and < 1e-9m)
            {
                throw new InputException(
                    $"{name} is {TimeText.Duration((double)seconds)}, and this market has {Words.Short(observed.Rate)} events a second. "
                        + $"Give from 1 ns to {TimeText.Duration((double)longest)}."
                );
            }
        }

        decimal memory = (decimal)Math.Min((double)longest, Math.Ceiling(EventsAfter / observed.Rate));
        return OrderTape.Nanoseconds(options.After ?? Math.Max(options.Duration, memory));
    }

    private static RealMarket OpenAt(MarketPlan plan, EventSeries input, decimal from, CancellationToken cancellation)
    {
        if (from < input.Window.From || from > input.Window.To)
        {
            throw InputException.At(
                input.Name,
                $"there is no book at {TimeText.Exact(from)}. The data covers {input.Window}; give a {OptionName.TradingFrom} within that."
            );
        }

        var real = new RealMarket(plan, input);
        real.AdvanceTo(RealMarket.Moment(from), cancellation);
        return real.Replay.IsHalted
            ? throw InputException.At(
                input.Name,
                $"trading is halted at {TimeText.Exact(from)}. Give a {OptionName.TradingFrom} at which the market is open."
            )
            : real;
    }
}
