using System.Globalization;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>The columns that hold the date of a time of day, or its hours, minutes and seconds.</summary>
internal sealed class TimeParts
{
    /// <summary>Best first. The calendar's date comes before the trading day, which may begin the evening before.</summary>
    private static readonly string[] OfDates =
    [
        "date", "actionday", "eventdate", "tradedate", "tradingdate", "tradingday", "tradeday", "day", "datem", "dt",
        "yyyymmdd", "localdate", "dateutc", "utcdate", "origindate", "mddate", "datum", "fecha", "data", "дата", "日期", "日付",
    ];

    private readonly int[] _clock = [];

    /// <param name="names">The header.</param>
    /// <param name="time">The column of times.</param>
    /// <param name="file">The rows, standing on the first of data.</param>
    /// <param name="reading">The options.</param>
    public TimeParts(string[] names, int time, RowReader file, Reading reading)
    {
        int chosen = ColumnNames.FindDateAndTime(names, reading).Date;
        int[] calendar = ColumnNames.FindCalendar(names);
        IsChosen = chosen >= 0;
        Date =
            IsChosen ? [chosen]
            : OfDates.Select(name => ColumnNames.FindAny(names, name)).FirstOrDefault(IsDate, -1) is >= 0 and int found ? [found]
            : calendar.Length > 0 && DayIn(file, calendar) is not null ? calendar
            : [];
        int[] clock =
        [
            ColumnNames.FindAny(names, "hour", "hours", "hr", "hh"),
            ColumnNames.FindAny(names, "minute", "minutes", "min", "mn", "mi"),
            ColumnNames.FindAny(names, "second", "seconds", "sec", "secs", "ss"),
        ];
        clock = [.. clock.TakeWhile(column => column >= 0 && NumberIn(file, column) is >= 0 and <= 60)];
        IsSpelledOut =
            (clock.Length == 3 && clock[2] == time) || (Date.Contains(time) && (Date.Length == 3 || (clock.Length > 0 && IsMidnight())));
        (_clock, Date) = IsSpelledOut ? (clock, Date) : ([], Date.Contains(time) ? [] : Date);
        IsTradingDay = Date is [int only] && ColumnNames.Bare(names[only]).StartsWith("trad", StringComparison.Ordinal);

        bool IsDate(int column) => column >= 0 && DayIn(file, [column]) is not null && (names[column].Length > 3 || IsWritten(column));
        bool IsWritten(int column) => StampText.IsDate(file[column]);
        bool IsMidnight() => !StampText.TryParse(file[time], StampOrder.Unknown, out Stamp stamp) || stamp.Seconds % Stamp.Day == 0;
    }

    /// <summary>No column, one, or those of year, month and day.</summary>
    public int[] Date { get; }

    /// <summary>Whether the user named the date.</summary>
    public bool IsChosen { get; }

    public bool IsTradingDay { get; }

    /// <summary>Whether the column of times is itself only one part, so that the time of day is <see cref="ClockIn"/>.</summary>
    public bool IsSpelledOut { get; }

    public IEnumerable<int> Columns => Date.Concat(_clock);

    public static decimal? NumberIn(RowReader rows, int column) =>
        decimal.TryParse(rows.Number(column), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    /// <summary>The row's days since 1970, with the day first where that is open, or null if it has no date.</summary>
    public static long? DayIn(RowReader rows, int[] columns)
    {
        if (columns is [int year, int month, int day])
        {
            return StampText.TryParts(rows.Number(year), rows.Number(month), rows.Number(day), out Stamp date)
                ? Stamp.DayOf(date.Seconds)
                : null;
        }

        ReadOnlySpan<char> cell = rows[columns[0]];
        return StampText.TryParse(cell, StampOrder.Unknown, out Stamp stamp) || StampText.TryParse(cell, StampOrder.YearFirst, out stamp)
                ? Stamp.DayOf(stamp.Seconds)
            : NumberIn(rows, columns[0]) is { } days && SerialDays.IsUsual(days) ? Stamp.DayOf(SerialDays.ToStamp(days)!.Value.Seconds)
            : null;
    }

    /// <summary>The seconds after midnight of the row's hours, minutes and seconds, or null if they are no time of day.</summary>
    public decimal? ClockIn(RowReader rows)
    {
        decimal? seconds = 0;
        for (int part = 0, size = 3600; part < _clock.Length; part++, size /= 60)
        {
            seconds += NumberIn(rows, _clock[part]) is >= 0 and { } count && count < (part == 0 ? 25 : 61) ? count * size : null;
        }

        return seconds;
    }
}
