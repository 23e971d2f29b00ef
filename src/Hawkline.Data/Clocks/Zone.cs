using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>A time zone: from a wall clock to Unix time and back, in whole seconds.</summary>
internal sealed class Zone
{
    private const long Least = -62_135_000_000,
        Most = 253_402_000_000;

    private readonly TimeZoneInfo? _rules;
    private readonly int _offset;

    /// <summary>The last wall-clock day that was asked for, and the offsets a day before and after it.</summary>
    private (long Day, int Before, int After) _near = (long.MinValue, 0, 0);

    private Zone(TimeZoneInfo? rules, int offset) => (_rules, _offset) = (rules, offset);

    public static Zone Fixed(int offset) => new(rules: null, offset);

    /// <summary>A name such as <c>America/New_York</c>, or an offset such as <c>+05:30</c>. Null for any other text, or none.</summary>
    public static Zone? Named(string? name) =>
        name is null ? null
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? rules) ? new Zone(rules, 0)
        : StampText.TryOffset(name, out int offset) ? Fixed(offset)
        : null;

    /// <summary>"UTC", or "UTC+05:30" for that many seconds east of it.</summary>
    public static string NameOf(int offset) =>
        offset == 0 ? "UTC" : FormattableString.Invariant($"UTC{(offset > 0 ? '+' : '-')}{TimeSpan.FromSeconds(offset):hh\\:mm}");

    public static string Text(DateOnly date) => date.ToString("O", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>
    /// The seconds that have passed since midnight when the wall clock shows this time. Only a day's change of clocks parts them.
    /// </summary>
    public decimal Elapsed(DateOnly date, decimal wall)
    {
        long day = date.DayNumber - Stamp.EpochDay;
        return wall is > 0 and <= 366 * Stamp.Day ? FirstInstant((day * Stamp.Day) + (long)wall) - Midnight(day) + (wall % 1) : wall;
    }

    /// <summary>The day on the wall clock at a Unix time.</summary>
    public long DayAt(long instant) => Stamp.DayOf(instant + OffsetAt(instant));

    /// <summary>The Unix time at which a day begins.</summary>
    public long Midnight(long day) => FirstInstant(day * Stamp.Day);

    /// <summary>The Unix time at which the wall clock first shows this time, or jumps over it.</summary>
    public long FirstInstant(long wall) => Instants(wall)?.Early ?? wall - _near.Before;

    /// <summary>
    /// The Unix times at which the wall clock shows this time. They differ in the hour that repeats, and there are none in the hour
    /// that is left out.
    /// </summary>
    public (long Early, long Late)? Instants(long wall)
    {
        if (Stamp.DayOf(wall) is long day && day != _near.Day)
        {
            _near = (day, OffsetAt((day - 1) * Stamp.Day), OffsetAt((day + 2) * Stamp.Day));
        }

        (long before, long after) = (wall - _near.Before, wall - _near.After);
        return (before == after || OffsetAt(before) == _near.Before, before == after || OffsetAt(after) == _near.After) switch
        {
            (true, true) => (before, after),
            (true, false) => (before, before),
            (false, true) => (after, after),
            _ => null,
        };
    }

    private int OffsetAt(long instant) =>
        _rules is null
            ? _offset
            : (int)_rules.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(instant, Least, Most))).TotalSeconds;
}
