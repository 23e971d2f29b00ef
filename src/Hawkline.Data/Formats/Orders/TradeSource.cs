namespace Hawkline.Data.Formats.Orders;

/// <summary>Where the trades of a log of orders come from.</summary>
internal enum TradeSource
{
    /// <summary>A file of trades.</summary>
    File,

    /// <summary>The log's own rows of executions.</summary>
    Executions,

    /// <summary>Resting orders that shrink when an incoming order reaches their price.</summary>
    Crossings,
}
