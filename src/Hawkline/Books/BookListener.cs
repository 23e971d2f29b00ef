namespace Hawkline.Books;

/// <summary>Follows a book, real or simulated. Prices are in ticks, sizes in lots, and times in nanoseconds on the input's clock.</summary>
internal abstract class BookListener
{
    /// <summary>Called after each order, cancellation and execution, once the book shows its result.</summary>
    /// <param name="message">What changed.</param>
    /// <param name="isGone">Whether it took the last of its order.</param>
    /// <param name="book">The book after it.</param>
    public virtual void OnMessage(in OrderMessage message, bool isGone, BookState book) { }

    /// <summary>
    /// Called after the last message of a timestamp. The book's <see cref="BookState.Trend"/> has the time, kind and size.
    /// </summary>
    public virtual void OnEvent(BookState book) { }

    /// <summary>Called before the messages of a real event are applied.</summary>
    public virtual void BeforeEvent(long time, int kind, ReadOnlySpan<OrderMessage> messages, BookState book) { }

    /// <summary>Called before a real level comes into view, and before each remembered one ahead of it is found to have gone.</summary>
    /// <param name="time">Now.</param>
    /// <param name="onBid">The side.</param>
    /// <param name="level">Its place, which is the first beyond the edge.</param>
    /// <param name="real">The real level.</param>
    /// <param name="truth">The input's book, which has its orders.</param>
    /// <param name="book">The book as it is remembered.</param>
    public virtual void BeforeReveal(long time, bool onBid, int level, PriceLevel real, OrderBook truth, BookState book) { }
}
