namespace Hawkline.Data.Clocks;

/// <summary>A time of day written as one number, such as 105959 or 93000010.</summary>
/// <param name="Decimals">The digits after those of the seconds, or −2 where there are only hours and minutes.</param>
internal readonly record struct PackedClock(int Decimals)
{
    private readonly decimal _perSecond = (decimal)Math.Pow(10, Decimals);

    /// <summary>The layout in the usual letters, such as <c>hhmmssSSS</c>.</summary>
    public string Layout => Decimals < 0 ? "hhmm" : "hhmmss" + new string('S', Decimals);

    /// <summary>The layouts that numbers of up to so many digits may have, the likeliest first. The first zeros may be lost.</summary>
    public static PackedClock[] WithDigits(int digits) =>
        digits switch
        {
            <= 4 => [new(-2), new(0)],
            <= 6 => [new(0)],
            <= 8 => [new(3), new(2)],
            <= 15 => [new((digits - 4) / 3 * 3)],
            _ => [],
        };

    /// <summary>The digits of hours, minutes and seconds.</summary>
    public long Whole(decimal number) => (long)(number / _perSecond);

    /// <summary>The seconds after midnight, or null if the number is no time of day.</summary>
    public decimal? Seconds(decimal number)
    {
        if (number < 0 || number > 240_000 * _perSecond || (Decimals != 0 && !decimal.IsInteger(number)))
        {
            return null;
        }

        decimal clock = number / _perSecond;
        (long hours, long minutes) = Math.DivRem((long)clock / 100, 100);
        return minutes < 60 && clock % 100 < 60 ? (hours * 3600) + (minutes * 60) + (clock % 100) : null;
    }
}
