using Hawkline.Data.Clocks;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Cuts a market's nanoseconds into days: at the midnights of the user's zone, or else of the file's own clock.</summary>
internal sealed class MarketClock(Reading reading)
{
    /// <summary>The first Unix time in nanoseconds that is refused, in 2116.</summary>
    public const long Latest = long.MaxValue / 2;

    private readonly Zone? _zone = Zone.Named(reading.Options.TimeZone);

    /// <summary>The offset from UTC that the stamps of each UTC day stated, where they stated one.</summary>
    private readonly Dictionary<long, int> _offsets = [];

    /// <summary>Whether times count from 1970. If not, they count from the midnight of one day.</summary>
    public bool IsDated { get; set; }

    /// <summary>That day, if the file's name gives it.</summary>
    public DateOnly? NamedDate { get; set; }

    public void See(long time, int offset)
    {
        if (offset != 0 && _zone is null && !_offsets.ContainsKey(time / Stamp.Second / Stamp.Day))
        {
            _offsets[time / Stamp.Second / Stamp.Day] = offset;
            reading.Note(
                "Each day's times count from midnight on the clock that its stamps state, which is not UTC. For another, give "
                    + $"{OptionName.TimeZone}."
            );
        }
    }

    /// <summary>The day that holds a time: its date, its first nanosecond, and the first of the next.</summary>
    public (DateOnly? Date, long From, long To) DayOf(long time)
    {
        if (!IsDated)
        {
            return (NamedDate, 0, long.MaxValue);
        }

        Zone zone = _zone ?? Zone.Fixed(_offsets.GetValueOrDefault(time / Stamp.Second / Stamp.Day));
        long day = zone.DayAt(time / Stamp.Second);
        return (Stamp.DateOf(day), zone.Midnight(day) * Stamp.Second, Math.Max(time + 1, zone.Midnight(day + 1) * Stamp.Second));
    }
}
