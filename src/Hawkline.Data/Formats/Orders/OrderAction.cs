namespace Hawkline.Data.Formats.Orders;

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
