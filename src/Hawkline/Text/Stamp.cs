using System.Runtime.InteropServices;

namespace Hawkline.Text;

/// <summary>A date and time as it was written.</summary>
/// <param name="Seconds">Whole seconds since 1970 began on the same wall clock.</param>
/// <param name="Nanoseconds">The rest, below one second.</param>
/// <param name="Offset">The seconds by which that clock is ahead of UTC, if the text says.</param>
/// <param name="Order">The order in which day and month were read, or unknown if the spelling leaves no choice.</param>
/// <param name="IsAmbiguous">Whether the other order gives another valid date.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Stamp(long Seconds, int Nanoseconds, int? Offset, StampOrder Order, bool IsAmbiguous)
{
    public const int Day = 86_400;

    public const long Second = 1_000_000_000;

    /// <summary>The <see cref="DateOnly.DayNumber"/> of 1970-01-01.</summary>
    public const int EpochDay = 719_162;

    /// <summary>The stamp at so many seconds after 1970 began, to the nanosecond.</summary>
    public static Stamp Of(decimal seconds)
    {
        decimal rounded = Math.Round(seconds, 9),
            whole = Math.Floor(rounded);
        return new Stamp((long)whole, (int)((rounded - whole) * Second), Offset: null, StampOrder.Unknown, IsAmbiguous: false);
    }

    /// <summary>The days since 1970 of a time in seconds.</summary>
    public static long DayOf(long seconds) => (seconds / Day) - (seconds % Day < 0 ? 1 : 0);

    public static DateOnly DateOf(long day) => DateOnly.FromDayNumber((int)Math.Clamp(day + EpochDay, 0, DateOnly.MaxValue.DayNumber));
}
