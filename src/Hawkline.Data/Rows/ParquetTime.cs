using System.Buffers.Binary;
using System.Globalization;
using Hawkline.Text;
using Parquet.Meta;

namespace Hawkline.Data.Rows;

/// <summary>How a Parquet column stores dates or times.</summary>
/// <param name="Unit">The nanoseconds in one of its units.</param>
/// <param name="HasDate">Whether it counts from 1970, and not from midnight.</param>
/// <param name="IsUtc">Whether it is Unix time, and not a wall clock.</param>
internal sealed record ParquetTime(long Unit, bool HasDate, bool IsUtc)
{
    private const int JulianDayOf1970 = 2_440_588;

    /// <summary>What the element says of time, if anything. It is left as plain integers, or plain bytes.</summary>
    public static ParquetTime? TakeFrom(SchemaElement element)
    {
        static long UnitOf(Parquet.Meta.TimeUnit unit) =>
            unit.NANOS is not null ? 1
            : unit.MICROS is not null ? 1000
            : 1_000_000;
        ParquetTime? time = element switch
        {
            { LogicalType.TIMESTAMP: { } stamp } => new(UnitOf(stamp.Unit), HasDate: true, stamp.IsAdjustedToUTC),
            { LogicalType.TIME: { } clock } => new(UnitOf(clock.Unit), HasDate: false, IsUtc: false),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => new(
                Stamp.Day * Stamp.Second,
                HasDate: true,
                IsUtc: false
            ),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => new(1_000_000, HasDate: true, IsUtc: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => new(1000, HasDate: true, IsUtc: true),
            { ConvertedType: ConvertedType.TIME_MILLIS } => new(1_000_000, HasDate: false, IsUtc: false),
            { ConvertedType: ConvertedType.TIME_MICROS } => new(1000, HasDate: false, IsUtc: false),
            { Type: Parquet.Meta.Type.INT96 } => new(1, HasDate: true, IsUtc: true),
            _ => null,
        };
        if (time is not null)
        {
            (element.LogicalType, element.ConvertedType) = (null, null);
        }

        if (element.Type == Parquet.Meta.Type.INT96)
        {
            (element.Type, element.TypeLength) = (Parquet.Meta.Type.FIXED_LEN_BYTE_ARRAY, 12);
        }

        return time;
    }

    /// <summary>Writes a value in ISO spelling, and returns its length.</summary>
    public int Format(long value, Span<char> text)
    {
        (long seconds, long rest) = Unit > Stamp.Second ? (value * Stamp.Day, 0) : Math.DivRem(value, Stamp.Second / Unit);
        return rest < 0 ? Format(seconds - 1, (rest * Unit) + Stamp.Second, text) : Format(seconds, rest * Unit, text);
    }

    /// <summary>The twelve bytes of Spark and Impala: nanoseconds of the day, and the Julian day.</summary>
    public int Format(ReadOnlySpan<byte> value, Span<char> text)
    {
        (long seconds, long rest) = Math.DivRem(BinaryPrimitives.ReadInt64LittleEndian(value), Stamp.Second);
        return Format(((BinaryPrimitives.ReadInt32LittleEndian(value[8..]) - (long)JulianDayOf1970) * Stamp.Day) + seconds, rest, text);
    }

    private int Format(long seconds, long nanoseconds, Span<char> text)
    {
        long day = Stamp.DayOf(seconds),
            clock = seconds - (day * Stamp.Day);
        int date = 0;
        if (HasDate)
        {
            Stamp.DateOf(day).TryFormat(text, out date, "O", CultureInfo.InvariantCulture);
        }

        int rest = 0;
        if (Unit <= Stamp.Second)
        {
            text[date..]
                .TryWrite(
                    CultureInfo.InvariantCulture,
                    $"{(HasDate ? "T" : "")}{clock / 3600:D2}:{clock / 60 % 60:D2}:{clock % 60:D2}.{nanoseconds:D9}{(IsUtc ? "Z" : "")}",
                    out rest
                );
        }

        return date + rest;
    }
}
