using System.Numerics;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Excel's dates: days since 1899-12-30, with the time of day as their fraction.</summary>
internal static class SerialDays
{
    private const int Of1970 = 25_569;

    /// <summary>A double holds no more of such a number.</summary>
    private const int MostDecimals = 10;

    /// <summary>Whether the day falls from 1954 to 2064.</summary>
    public static bool IsUsual(decimal days) => days is >= 20_000 and < 60_000;

    /// <summary>The date and time, from March 1900, before which Excel's calendar is wrong, to 9998. Otherwise null.</summary>
    public static Stamp? ToStamp(decimal days) => days is >= 61 and < 2_958_000 ? Stamp.Of(Seconds(days - Of1970)) : null;

    /// <summary>Days as seconds: whole ones if the digits allow it, or else to the millisecond, which is all that Excel keeps.</summary>
    public static decimal Seconds(decimal days) =>
        Math.Round(days * Stamp.Day, IsOnGrid(days, 1, Math.Min(MostDecimals, (int)days.Scale)) ? 0 : 3);

    /// <summary>
    /// Whether the numbers, as days, all fall on whole seconds or milliseconds, as times in seconds would not by chance. Times that
    /// tick at a steady rate, such as 1/30 s, fall on whole hours or the like, and so do not count.
    /// </summary>
    public static bool AreEvident(IReadOnlyList<decimal> numbers)
    {
        int decimals = numbers.Max(DecimalsOf);
        bool Shows(decimal grid, int leastDecimals) =>
            numbers.Where(number => DecimalsOf(number) >= leastDecimals).Distinct().Sum(DecimalsOver(leastDecimals)) >= 6
            && numbers.All(number => IsOnGrid(number, grid, decimals));
        return (Shows(1, 6) || Shows(0.001m, 9))
            && numbers.Aggregate(BigInteger.Zero, (step, number) =>
                BigInteger.GreatestCommonDivisor(step, (long)Math.Round(number * Stamp.Day))
            ) <= 60;
    }

    /// <summary>Each of these decimals makes it ten times less likely that a number falls on the grid by chance.</summary>
    private static Func<decimal, int> DecimalsOver(int least) => number => DecimalsOf(number) - least + 1;

    private static int DecimalsOf(decimal number)
    {
        (decimal rounded, int decimals) = (Math.Round(number, MostDecimals), 0);
        while (Math.Round(rounded, decimals) != rounded)
        {
            decimals++;
        }

        return decimals;
    }

    private static bool IsOnGrid(decimal days, decimal grid, int decimals) =>
        Math.Abs((days * Stamp.Day) - (Math.Round(days * Stamp.Day / grid) * grid))
        <= Stamp.Day * new decimal(6, 0, 0, isNegative: false, (byte)(decimals + 1));
}
