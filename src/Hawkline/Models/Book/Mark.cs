namespace Hawkline.Models.Book;

/// <summary>What is drawn, beside an event's kind and time. Distances are in ticks and sizes in lots.</summary>
internal enum Mark
{
    /// <summary>How far an order inside the spread improves the quote, or 0 for the price of the queue that was last emptied.</summary>
    Improvement,

    /// <summary>On a feed of quotes, by how many ticks both quotes may jump past the old opposite one, counting its own price.</summary>
    Overtaking,

    /// <summary>1 if an order behind the best quote joins a queue, and 0 if it starts one.</summary>
    Joins,

    /// <summary>How far behind the best quote that order is.</summary>
    Distance,

    /// <summary>The largest of 1, 5, 10 and 50 ticks that divides its price.</summary>
    Roundness,
    LimitSize,

    /// <summary>The size of a trade that leaves some of the best queue.</summary>
    TradeSize,

    /// <summary>How many more queues a trade takes whole, after the best.</summary>
    Sweep,

    /// <summary>What it then takes from the next.</summary>
    Remainder,

    /// <summary>What it leaves as a limit order at its last price.</summary>
    Rests,

    /// <summary>1 if a cancellation is of a given recent order. The latest is asked first.</summary>
    CancelsRecent,

    /// <summary>Otherwise, 1 for the older order that is cancelled, and 0 for others that <c>OlderOrders</c> proposed.</summary>
    CancelsOlder,

    /// <summary>The part that is cancelled, or 0 for all.</summary>
    CancelSize,

    /// <summary>
    /// After a cancellation, 1 if a new order replaces it. For a limit order, 1 if it replaces one behind the best quote, and 2 one at it.
    /// </summary>
    Replaces,

    /// <summary>How far behind the cancelled order the new one is.</summary>
    Shift,

    /// <summary>The new order's size, or 0 for that of the cancelled one.</summary>
    NewSize,

    /// <summary>
    /// The next level to come into view: 0 for the remembered one, −1 if that has gone, or the distance of one in front of it.
    /// </summary>
    Reveal,

    /// <summary>The size of a level that was not remembered.</summary>
    RevealedSize,

    /// <summary>The size that a remembered level has now, or 0 if it is unchanged.</summary>
    ChangedSize,

    /// <summary>The next order of a level that comes into view, or 0 for all that is left of it.</summary>
    PartSize,
}
