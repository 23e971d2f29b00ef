using System.Runtime.InteropServices;

namespace Hawkline.Trading;

/// <summary>How a quantity is split into child orders.</summary>
public sealed class Schedule
{
    /// <summary>The most child orders of a schedule.</summary>
    internal const int MostOrders = 100_000;

    private Schedule(ScheduleKind kind) => Kind = kind;

    internal ScheduleKind Kind { get; }

    internal int? Slices { get; private init; }

    internal double Share { get; private init; }

    internal decimal? Price { get; private init; }

    internal IReadOnlyList<ScheduleRow> Rows { get; private init; } = [];

    /// <summary>Whether the rows' sizes are in proportion to the orders', and need not add up to the quantity.</summary>
    internal bool HasWeights { get; private init; }

    /// <summary>The file that listed the orders, if one did.</summary>
    internal string? File { get; private init; }

    /// <summary>What was assumed in reading it.</summary>
    internal IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>Equal market orders at equal intervals, the first at the start.</summary>
    /// <param name="slices">How many. Null makes each about the data's mean trade, with from 10 to 1,000 of them.</param>
    public static Schedule Twap(int? slices = null) =>
        slices is < 1 or > MostOrders
            ? throw new ArgumentOutOfRangeException(nameof(slices), slices, "Give from 1 to 100,000, or null.")
            : new(ScheduleKind.Twap) { Slices = slices };

    /// <summary>Market orders that keep up with a share of the volume, until the quantity is done or the time is over.</summary>
    /// <param name="share">The order's part of all that trades, itself included.</param>
    public static Schedule Pov(double share = 0.1) =>
        share is > 0 and < 1
            ? new(ScheduleKind.Pov) { Share = share }
            : throw new ArgumentOutOfRangeException(nameof(share), share, "Give a share above 0 and below 1.");

    /// <summary>One limit order, which is placed at the start and cancelled at the end.</summary>
    /// <param name="price">In the currency. Null joins the best quote of the order's own side.</param>
    public static Schedule Limit(decimal? price = null) => new(ScheduleKind.Limit) { Price = price };

    /// <summary>These orders, whose sizes must add up to the quantity. Those with a price are cancelled at the end.</summary>
    public static Schedule Of(IEnumerable<ScheduledOrder> orders)
    {
        ArgumentNullException.ThrowIfNull(orders);
        ScheduleRow[] rows = [.. orders.Select((order, at) => new ScheduleRow(order, FormattableString.Invariant($"Order {at + 1}")))];
        return rows.Length is > 0 and <= MostOrders && Array.TrueForAll(rows, row => row.Order.Size is > 0 and < double.MaxValue)
            ? OfRows(rows, hasWeights: false, file: null, [])
            : throw new ArgumentException("Give from 1 to 100,000 orders, each with a size above 0.", nameof(orders));
    }

    internal static Schedule OfRows(IReadOnlyList<ScheduleRow> rows, bool hasWeights, string? file, IReadOnlyList<string> notes) =>
        new(ScheduleKind.Listed)
        {
            Rows = rows,
            HasWeights = hasWeights,
            File = file,
            Notes = notes,
        };
}

/// <summary>A child order of a <see cref="Schedule"/>.</summary>
/// <param name="Time">When it is sent, in seconds after the start. If no such time is within the duration, on the input's clock.</param>
/// <param name="Size">Its size.</param>
/// <param name="Price">Its limit, or null for a market order.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct ScheduledOrder(decimal Time, double Size, decimal? Price = null);

/// <summary>A listed order, where it was listed, and its side if that was given too.</summary>
internal sealed record ScheduleRow(ScheduledOrder Order, InputPlace Place, Simulation.Side? Side = null);

/// <summary>See the factories of <see cref="Schedule"/>.</summary>
internal enum ScheduleKind
{
    Twap,
    Pov,
    Limit,
    Listed,
}
