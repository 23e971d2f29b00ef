using System.Globalization;
using System.Runtime.InteropServices;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;

namespace Hawkline.Data.Formats.Orders;

/// <summary>A row of a log of orders.</summary>
/// <param name="Id">The order's id, or a hash of one that is not a number.</param>
/// <param name="Action">What happens to it.</param>
/// <param name="OnBid">Its side, if the row gives it.</param>
/// <param name="Price">Its price, or <see cref="NoPrice"/>.</param>
/// <param name="Size">Its size, or NaN.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct OrderRow(ulong Id, OrderAction Action, bool? OnBid, long Price, double Size)
{
    public const long NoPrice = long.MinValue;

    /// <summary>Whether the log says nothing more of the order, though it may delete all that rest when it ends.</summary>
    public bool IsLastOfOrder { get; init; }

    /// <summary>The action that a word in small letters stands for, if any.</summary>
    public static OrderAction? ActionOf(ReadOnlySpan<char> word) =>
        word switch
        {
            "add" or "added" or "new" or "create" or "created" or "order_created" or "insert" or "open" or "submit" or "place" or "a" =>
                OrderAction.Add,
            "modify" or "modified" or "change" or "changed" or "order_changed" or "update" or "amend" or "replace" or "m" =>
                OrderAction.Modify,
            "cancel" or "canceled" or "cancelled" or "reduce" or "c" or "x" => OrderAction.Cancel,
            "delete" or "deleted" or "order_deleted" or "remove" or "removed" or "done" or "expired" or "d" => OrderAction.Delete,
            "execute" or "executed" or "execution" or "exec" or "fill" or "filled" or "trade" or "match" or "e" or "t" =>
                OrderAction.Execute,
            "inserted" or "submitted" or "submission" or "placed" or "new_order" or "add_order" => OrderAction.Add,
            "updated" or "amended" or "replaced" or "modification" or "modify_order" => OrderAction.Modify,
            "cancellation" or "cancel_order" or "partial_cancel" => OrderAction.Cancel,
            "deletion" or "delete_order" or "expire" => OrderAction.Delete,
            "traded" or "matched" or "partial_fill" => OrderAction.Execute,
            _ => null,
        };

    public static OrderRow Read(BookTableRow row, int idColumn, int actionColumn)
    {
        OrderAction action =
            ActionOf(row.Word(actionColumn, stackalloc char[16]))
            ?? throw row.Wrong(actionColumn, "add, modify, cancel, delete or execute");
        var order = new OrderRow(IdOf(row, idColumn, action), action, row.OnBid, row.Price ?? NoPrice, row.Size ?? double.NaN);
        return action == OrderAction.Add && order.OnBid is null ? throw row.Wrong(Role.Side, "bid or ask")
            : action is OrderAction.Add or OrderAction.Execute && double.IsNaN(order.Size) ? throw row.Wrong(Role.Size, "the size")
            : order;
    }

    private static ulong IdOf(BookTableRow row, int column, OrderAction action)
    {
        const NumberStyles Plain = NumberStyles.AllowDecimalPoint;
        ReadOnlySpan<char> cell = row[column];
        if (ulong.TryParse(row.Number(column), Plain, CultureInfo.InvariantCulture, out ulong id))
        {
            return id;
        }

        // A spreadsheet rounds long ids to 2.00235E+15, which makes many orders one.
        bool isRounded = cell is [>= '1' and <= '9', ..] && cell.Contains("e+", StringComparison.OrdinalIgnoreCase);
        if (isRounded || (cell.IsEmpty && action != OrderAction.Execute))
        {
            throw row.Wrong(column, "the order's id with all its digits");
        }

        // FNV-1a, with the top bit set to keep clear of the ids that are numbers.
        id = 14_695_981_039_346_656_037;
        foreach (char letter in cell)
        {
            id = (id ^ letter) * 1_099_511_628_211;
        }

        return id | (1UL << 63);
    }
}

/// <summary>What a row of a log does to its order.</summary>
internal enum OrderAction : byte
{
    Add,

    /// <summary>The price and the size are the order's new ones.</summary>
    Modify,

    /// <summary>The size is taken off the order. With no size, all of it is.</summary>
    Cancel,

    /// <summary>The order leaves the book, whatever the size.</summary>
    Delete,

    /// <summary>The size traded.</summary>
    Execute,
}
