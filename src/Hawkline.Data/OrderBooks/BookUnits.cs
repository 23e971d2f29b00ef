namespace Hawkline.Data.OrderBooks;

/// <summary>How to read a market's prices and clock.</summary>
/// <param name="PerCurrency">How many of the prices' units make one of the currency.</param>
internal sealed record BookUnits(long PerCurrency)
{
    public const double SecondsPerDay = 86_400;

    /// <summary>A step, in the prices' units, that the tick must divide. Without one, the tick is the quotes' common divisor.</summary>
    public long? LargestTick { get; init; }

    /// <summary>The seconds after midnight at which <c>time_of_day</c> is 0 and 1.</summary>
    public (double From, double To) Session { get; init; } = (0, SecondsPerDay);

    /// <summary>A tick of at most a cent, and the hours of Mucciante and Sancetta: 09:30 to 16:30.</summary>
    public static BookUnits UsEquities(long perCurrency) =>
        new(perCurrency) { LargestTick = perCurrency / 100, Session = (34_200, 59_400) };

    public double TimeOfDay(double time)
    {
        double clock = time - (SecondsPerDay * Math.Floor(time / SecondsPerDay));
        return Math.Clamp((clock - Session.From) / (Session.To - Session.From), 0, 1);
    }
}
