using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Online;

/// <summary>What a live feed's numbers mean. A file shows this by its content, but a feed has to say it at the start.</summary>
public sealed record BookFeed
{
    /// <summary>How many of the prices' units make one of the currency: 10,000 for LOBSTER.</summary>
    public required long UnitsPerCurrency { get; init; }

    /// <summary>The tick, in the currency.</summary>
    public required decimal Tick { get; init; }

    /// <summary>
    /// The levels of the book that come with each message, from 1 to 3, or 0 for trades without quotes. Give what the model was fitted on.
    /// </summary>
    public int Levels { get; init; } = 1;

    /// <summary>The seconds after midnight at which <c>time_of_day</c> is 0 and 1. By default those of US equities.</summary>
    public (double From, double To) Session { get; init; } = BookUnits.UsEquities(1).Session;
}
