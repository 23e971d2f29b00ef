using System.Buffers.Binary;
using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>How a typed column stores dates, times or durations as whole numbers, which it spells as text to the nanosecond.</summary>
/// <param name="unit">The nanoseconds in one of its units.</param>
/// <param name="hasDate">Whether it counts from 1970, and is not a time of day or a duration.</param>
/// <param name="zone">For Unix time, the zone in which it is shown. Null for a wall clock.</param>
internal sealed class StoredTime(long unit, bool hasDate, TimeZoneInfo? zone = null)
{
    public const long DayUnit = Stamp.Day * Stamp.Second;

    private const int JulianDayOf1970 = 2_440_588;

    /// <summary>The last minute that was spelt, and the zone's offset in it.</summary>
    private (long Minute, int Offset) _last = (long.MinValue, 0);

    /// <summary>Whether it is a length of time, which is a number of seconds unless it is the table's time.</summary>
    public bool IsDuration { get; init; }

    public bool IsUnixTime => zone is not null;

    /// <summary>The same Unix times, shown in a zone that a file names, such as <c>Europe/Paris</c> or <c>+05:30</c>.</summary>
    public StoredTime InZone(string name, string path, string column, Reading reading)
    {
        TimeZoneInfo? found =
            TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? rules) ? rules
            : StampText.TryOffset(name, out int offset) && Math.Abs(offset) <= 14 * 3600 && offset % 60 == 0
                ? TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromSeconds(offset), name, name)
            : null;
        if (found is null && reading.Options.TimeZone is null)
        {
            reading.Warn(
                $"{path}: column {Words.Quote(column)} is in the zone {Words.Quote(name)}, which is not known here, so it was read in UTC. "
                    + $"Give its zone with {OptionName.TimeZone}."
            );
        }

        return new StoredTime(unit, hasDate, found ?? TimeZoneInfo.Utc);
    }

    /// <summary>A value in ISO spelling. A duration is hours, minutes and seconds, or else seconds with their unit.</summary>
    public ReadOnlySpan<char> Format(long value, Span<char> text)
    {
        (long seconds, long rest) = unit > Stamp.Second ? (value * Stamp.Day, 0) : Math.DivRem(value, Stamp.Second / unit);
        return !hasDate && (value < 0 || seconds / 3600 > ushort.MaxValue) ? Seconds(value) + "s"
            : rest < 0 ? Format(seconds - 1, (rest * unit) + Stamp.Second, text)
            : Format(seconds, rest * unit, text);
    }

    /// <summary>The twelve bytes of Spark and Impala: nanoseconds of the day, and the Julian day.</summary>
    public ReadOnlySpan<char> Format(ReadOnlySpan<byte> value, Span<char> text)
    {
        (long seconds, long rest) = Math.DivRem(BinaryPrimitives.ReadInt64LittleEndian(value), Stamp.Second);
        return Format(((BinaryPrimitives.ReadInt32LittleEndian(value[8..]) - (long)JulianDayOf1970) * Stamp.Day) + seconds, rest, text);
    }

    public string Seconds(long value) => TimeText.Exact(value * ((decimal)unit / Stamp.Second));

    private ReadOnlySpan<char> Format(long seconds, long nanoseconds, Span<char> text)
    {
        int offset = OffsetAt(seconds),
            length = 0;
        long day = hasDate ? Stamp.DayOf(seconds + offset) : 0,
            clock = seconds + offset - (day * Stamp.Day);
        if (hasDate)
        {
            Stamp.DateOf(day).TryFormat(text, out length, "O", CultureInfo.InvariantCulture);
        }

        if (unit > Stamp.Second)
        {
            return text[..length];
        }

        string suffix =
            zone is null ? ""
            : offset == 0 ? "Z"
            : string.Create(CultureInfo.InvariantCulture, $"{(offset < 0 ? '-' : '+')}{TimeSpan.FromSeconds(offset):hh\\:mm}");
        text[length..]
            .TryWrite(
                CultureInfo.InvariantCulture,
                $"{(hasDate ? "T" : "")}{clock / 3600:D2}:{clock / 60 % 60:D2}:{clock % 60:D2}.{nanoseconds:D9}{suffix}",
                out int rest
            );
        return text[..(length + rest)];
    }

    private int OffsetAt(long seconds)
    {
        if (zone is not null && seconds / 60 != _last.Minute)
        {
            DateTimeOffset instant = DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(seconds, -62_135_000_000, 253_402_000_000));
            _last = (seconds / 60, (int)zone.GetUtcOffset(instant).TotalMinutes * 60);
        }

        return _last.Offset;
    }
}
