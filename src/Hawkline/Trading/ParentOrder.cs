using System.Globalization;
using System.Runtime.InteropServices;
using Hawkline.Books;
using Hawkline.Models.Book;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Trading;

/// <summary>An order that has been checked against a market, and split into child orders. Sizes are in lots.</summary>
internal sealed class ParentOrder
{
    /// <summary>
    /// No order may be more than this many times the volume of the fitting window, or of its own duration if that is longer.
    /// </summary>
    private const int MostVolumes = 10;

    private const int FewestSlices = 10,
        MostSlices = 1000;

    /// <summary>A schedule's own orders, whose times are shares of the duration and whose sizes are weights.</summary>
    private readonly ScheduledOrder[] _listed;

    private ParentOrder(TradingOptions options, BookModel book, double lots, ScheduledOrder[] listed)
    {
        (Options, Book, Lots, _listed) = (options, book, lots, listed);
        (Duration, End) = (OrderTape.Nanoseconds(options.Duration), OrderTape.Nanoseconds(options.Duration + options.Latency));
        int slices = (int)Math.Min(lots, options.Schedule.Slices ?? Math.Clamp(Math.Round(lots / MeanTrade), FewestSlices, MostSlices));
        SliceLots = Math.Ceiling(lots / slices);
        Children = Split(
            options.Schedule.Kind == ScheduleKind.Twap
                ? [.. Enumerable.Range(0, slices).Select(slice => new ScheduledOrder((decimal)slice / slices, 1))]
                : listed
        );
    }

    public TradingOptions Options { get; }

    public BookModel Book { get; }

    public double Lots { get; }

    public double Quantity => (double)((decimal)Lots * Book.View.Lot);

    public bool Buys => Options.Side == Side.Buy;

    /// <summary>In nanoseconds.</summary>
    public long Duration { get; }

    /// <summary>The nanoseconds after the start by which every order and cancellation has arrived.</summary>
    public long End { get; }

    /// <summary>The child orders, in the order of time. A share of volume has none that are known ahead.</summary>
    public ChildOrder[] Children { get; }

    /// <summary>The size of a TWAP's child, which is also the least that a share of volume sends at once.</summary>
    public double SliceLots { get; }

    /// <summary>What traded in as long a time in the fitting window, on average.</summary>
    public double UsualVolume => Book.Observed.Traded / Book.Observed.Seconds * (double)Options.Duration;

    public bool IsPossible => Lots <= MostLots(Book, Options.Duration) && Duration > 0;

    private double MeanTrade =>
        Math.Max(1, Book.Observed.Traded / Math.Max(1, Book.Observed.Counts.Where((_, kind) => OrderKind.IsTrade(kind)).Sum()));

    /// <summary>Checks an order against the market at its start.</summary>
    /// <exception cref="InputException">A size, a price or a time is impossible there.</exception>
    public static ParentOrder Of(TradingOptions options, Market start)
    {
        (BookModel book, Schedule schedule) = (start.Flow.Plan.Book, options.Schedule);
        if (options.Quantity / start.Lot > MostLots(book, options.Duration))
        {
            throw new InputException(
                $"{OptionName.Quantity} is {Words.Short(options.Quantity)}, and all that traded in the model's fitting window was "
                    + $"{Size(book, book.Observed.Traded)}. The model can say nothing of such an order. "
                    + $"Give at most {Size(book, MostLots(book, options.Duration))}."
            );
        }

        double lots = WholeLots(options.Quantity, start.Lot)
            ?? throw new InputException($"{OptionName.Quantity} is {Words.Exact(options.Quantity)}. {GiveLots(book)}");
        if (schedule.Slices > lots)
        {
            throw new InputException(
                $"A quantity of {Size(book, lots)} cannot be split into {Words.Count(schedule.Slices.Value, "order")}. "
                    + $"Give {OptionName.Slices} at most {Words.Count((long)lots)}."
            );
        }

        if (PriceFault(schedule.Price, start) is { } fault)
        {
            throw new InputException($"{OptionName.LimitPrice} is {fault}");
        }

        ScheduledOrder[] listed = schedule.Kind switch
        {
            ScheduleKind.Limit => [new(0, 1, schedule.Price ?? (options.Side == Side.Buy ? start.Bid : start.Ask).Price)],
            ScheduleKind.Listed => Listed(options, start, lots),
            _ => [],
        };
        return new ParentOrder(options, book, lots, listed);
    }

    /// <summary>Lots as a size in the input's units.</summary>
    public static string Size(BookModel book, double lots) =>
        ((decimal)Math.Round(lots) * book.View.Lot).ToString("#,0.############", CultureInfo.InvariantCulture);

    /// <summary>The same schedule for a multiple of the quantity, to the nearest lot, and a multiple of the duration.</summary>
    public ParentOrder Scaled(double quantity, decimal duration) =>
        new(Options with { Duration = Options.Duration * duration }, Book, Math.Max(1, Math.Round(Lots * quantity)), _listed);

    private static double MostLots(BookModel book, decimal duration) =>
        Math.Min(
            1e15, MostVolumes * Math.Max(book.Observed.Traded * Math.Max(1, (double)duration / book.Observed.Seconds), book.Observed.Volume)
        );

    private static double? WholeLots(double size, double lot) =>
        Math.Round(size / lot) is >= 1 and double lots && Math.Abs((size / lot) - lots) <= 1e-9 * lots ? lots : null;

    private static string GiveLots(BookModel book) => $"Give a multiple of the data's step of sizes, {TimeText.Exact(book.View.Lot)}.";

    /// <summary>A price and what is wrong with it, or null. One so far from the mid is taken for a price in another unit.</summary>
    private static string? PriceFault(decimal? given, Market start) =>
        given is not { } price ? null
        : (price <= 0 && start.Bid.Price > 0) || Math.Abs(price) > (10 * Math.Abs(start.Mid)) + (1000 * start.Tick)
            ? $"{TimeText.Exact(price)}, and the best quotes at the start are {TimeText.Exact(start.Bid.Price)} and "
                + $"{TimeText.Exact(start.Ask.Price)}. Give a price in the same unit."
        : price % start.Tick != 0 ? $"{TimeText.Exact(price)}. Give a multiple of the tick, {TimeText.Exact(start.Tick)}."
        : null;

    private static ScheduledOrder[] Listed(TradingOptions options, Market start, double lots)
    {
        (Schedule schedule, BookModel book, decimal duration) = (options.Schedule, start.Flow.Plan.Book, options.Duration);
        bool IsWithin(decimal time) => time >= 0 && time <= duration;
        decimal origin = schedule.Rows.Any(row => IsWithin(row.Order.Time)) ? 0 : start.Time;
        foreach ((ScheduledOrder order, InputPlace place, Side? side) in schedule.Rows)
        {
            string? fault =
                !IsWithin(order.Time - origin)
                    ? $"the time {TimeText.Exact(order.Time)} is outside the order's duration. Give all times as seconds after the start, "
                        + $"from 0 to {TimeText.Exact(duration)}, or all on the input's clock, from {TimeText.Exact(start.Time)} to "
                        + $"{TimeText.Exact(start.Time + duration)}, or give a longer {OptionName.Duration}."
                : side is not null && side != options.Side
                    ? $"this order is on the other side from {OptionName.Side.With(options.Side == Side.Buy ? "buy" : "sell")}. "
                        + "Give a schedule that only buys or only sells."
                : !schedule.HasWeights && WholeLots(order.Size, start.Lot) is null
                    ? $"the size is {Words.Exact(order.Size)}. {GiveLots(book)}"
                : PriceFault(order.Price, start) is { } price ? $"the price is {price}"
                : null;
            if (fault is not null)
            {
                throw InputException.At(place, fault);
            }
        }

        double total = schedule.Rows.Sum(row => row.Order.Size);
        if (!schedule.HasWeights && Math.Round(total / start.Lot) != lots)
        {
            throw InputException.At(
                new InputPlace(schedule.File ?? "The schedule", schedule.File),
                $"the sizes add up to {Words.Exact(Math.Round(total, 9))}, and {OptionName.Quantity} is "
                    + $"{Words.Exact(options.Quantity)}. Make them agree"
                    + (schedule.File is null ? "." : ", or name the column 'weight' to have the sizes scaled to the quantity.")
            );
        }

        return
        [
            .. schedule.Rows.Select(row => row.Order with { Time = (row.Order.Time - origin) / duration }).OrderBy(order => order.Time),
        ];
    }

    /// <summary>Rounds the running total, so that the children add up to the quantity.</summary>
    private ChildOrder[] Split(ScheduledOrder[] parts)
    {
        (double total, double weight, double sent) = (parts.Sum(part => part.Size), 0, 0);
        List<ChildOrder> children = [];
        foreach (ScheduledOrder part in parts)
        {
            weight += part.Size;
            if (Math.Round(Lots * (weight / total)) - sent is > 0 and double lots)
            {
                children.Add(new ChildOrder((long)Math.Round(part.Time * Duration), lots, part.Price));
                sent += lots;
            }
        }

        return [.. children];
    }
}

/// <summary>
/// A child order: the nanoseconds after the start at which it is sent, its lots, and its limit in the currency if it has one.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct ChildOrder(long Lag, double Lots, decimal? Price);
