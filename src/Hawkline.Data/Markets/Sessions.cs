using Hawkline.Data.Clocks;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>
/// Cuts a market's time into episodes. Each ends at midnight, or where the window ends if that is later, as with
/// <c>--from 18:00 --to 41:00</c> for futures. Its times count from the midnight that begins its date.
/// </summary>
internal sealed class Sessions(MarketClock clock, Reading reading)
{
    private const long Day = Stamp.Day * Stamp.Second;

    private readonly Zone? _zone = Zone.Named(reading.Options.TimeZone);

    public bool CrossMidnight => clock.IsDated && CrossesMidnight(reading.Options);

    /// <summary>An end more than a year on is no time of a session.</summary>
    public static bool CrossesMidnight(ReadOptions options) => options.To is > Stamp.Day and <= 366 * Stamp.Day;

    /// <summary>The session that holds a time: its date, the midnight that begins that date, and the first nanosecond after it.</summary>
    public (DateOnly? Date, long From, long To) At(long time)
    {
        (DateOnly? Date, long From, long To) day = clock.DayOf(time);
        if (!CrossMidnight || day.Date is not { } today || reading.Options.To is not { } end)
        {
            return day;
        }

        // Windows of more than a day cannot follow each other daily, so such a one starts on the date of its first row.
        for (int back = end - reading.Options.From > Stamp.Day ? 0 : (int)(end / Stamp.Day); ; back--)
        {
            DateOnly date = today.AddDays(-back);
            long from = _zone is null ? day.From - (back * Day) : _zone.Midnight(date.DayNumber - Stamp.EpochDay) * Stamp.Second,
                to = from + (long)Math.Ceiling((_zone?.Elapsed(date, end) ?? end) * Stamp.Second);
            if (time < to)
            {
                return (date, from, to);
            }
        }
    }
}
