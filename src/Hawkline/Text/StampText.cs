namespace Hawkline.Text;

/// <summary>
/// Reads dates and times in ISO and local spellings, to the nanosecond. The framework's parser stops at 100 ns, and guesses between day
/// and month.
/// </summary>
internal ref struct StampText
{
    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    private TextCursor _text;

    private StampText(ReadOnlySpan<char> text) => _text = new TextCursor(text.Trim());

    /// <summary>Reads a date, with or without a time and an offset. If the order is unknown and both fit, the day comes first.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, StampOrder order, out Stamp stamp)
    {
        var reader = new StampText(text);
        if (!reader.TryDate(order, out stamp))
        {
            return false;
        }

        reader._text.Skip("日");
        if (reader._text.Rest.IsEmpty)
        {
            return true;
        }

        reader._text.Skip(" ,TtD_-:\u00a0");
        bool read = reader.TryTime(compact: true, out Stamp time);
        stamp = stamp with { Seconds = stamp.Seconds + time.Seconds, Nanoseconds = time.Nanoseconds, Offset = time.Offset };
        return read;
    }

    /// <summary>Whether the text is a date in any order.</summary>
    public static bool IsDate(ReadOnlySpan<char> text) =>
        TryParse(text, StampOrder.Unknown, out _) || TryParse(text, StampOrder.YearFirst, out _);

    /// <summary>Reads a date from three cells. The month may be a name.</summary>
    public static bool TryParts(ReadOnlySpan<char> year, ReadOnlySpan<char> month, ReadOnlySpan<char> day, out Stamp stamp)
    {
        static int Whole(ReadOnlySpan<char> cell) =>
            Words.TryNumber(cell, out double value) && value is >= 0 and < 10_000 && double.IsInteger(value) ? (int)value : -1;

        int number = Whole(year);
        return TryDay(number, number is >= 0 and < 100 ? 2 : 4, Math.Max(Whole(month), Find(Months, month)), Whole(day), out stamp);
    }

    /// <summary>Reads a time of day such as <c>14:30:00.5</c> or <c>2:30 PM</c>, as a stamp on the first day of 1970.</summary>
    public static bool TryTimeOfDay(ReadOnlySpan<char> text, out Stamp stamp) => new StampText(text).TryTime(compact: false, out stamp);

    /// <summary>Reads <c>Z</c>, <c>UTC</c>, <c>+05:30</c> or <c>UTC-5</c> as seconds ahead of UTC.</summary>
    public static bool TryOffset(ReadOnlySpan<char> text, out int seconds)
    {
        bool read = new StampText(text).TryZone(out int? offset);
        seconds = offset ?? 0;
        return read && offset is not null;
    }

    /// <summary>The place, from 1, of the name that starts with this word, or 0.</summary>
    private static int Find(string[] names, ReadOnlySpan<char> word)
    {
        for (int at = 0; at < names.Length && word.Length >= 3; at++)
        {
            if (names[at].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return at + 1;
            }
        }

        return 0;
    }

    private static bool TryDay(int year, int yearDigits, int month, int day, out Stamp stamp)
    {
        year +=
            yearDigits != 2 ? 0
            : year < 70 ? 2000
            : 1900;
        bool valid =
            yearDigits is 2 or 4
            && year is > 1 and < 9999
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        stamp = valid
            ? default(Stamp) with
            {
                Seconds = (long)(new DateOnly(year, month, day).DayNumber - Stamp.EpochDay) * Stamp.Day,
            }
            : default;
        return valid;
    }

    private bool TryDate(StampOrder order, out Stamp stamp)
    {
        stamp = default;
        ReadOnlySpan<char> word = _text.Word();
        if (Find(Weekdays, word) > 0)
        {
            _text.Skip(" ,.");
            word = _text.Word();
        }

        if (!word.IsEmpty)
        {
            _text.Skip(" .-/");
            int day = _text.Number(2, out _);
            _text.SkipOrdinal();
            return _text.Skip(" ,-/") && TryDay(_text.Number(4, out int length), length, Find(Months, word), day, out stamp);
        }

        int first = _text.Number(8, out int digits);
        if (digits == 8)
        {
            return TryDay(first / 10_000, 4, first / 100 % 100, first % 100, out stamp);
        }

        _text.SkipOrdinal();
        bool dotted = _text.Rest is ['.', ..],
            parted = _text.Skip("-/. 年");
        int named = Find(Months, _text.Word()),
            second = named > 0 ? named : _text.Number(2, out _);
        parted &= _text.Skip("-/. ,月");
        bool yearFirst = digits == 4 || (order == StampOrder.YearFirst && digits == 2 && named == 0);
        int third = _text.Number(yearFirst ? 2 : 4, out int thirdDigits);
        if ((!parted && named == 0) || digits is not (1 or 2 or 4))
        {
            return false;
        }

        if (yearFirst || named > 0)
        {
            return yearFirst ? TryDay(first, digits, second, third, out stamp) : TryDay(third, thirdDigits, named, first, out stamp);
        }

        bool dayFirst = TryDay(third, thirdDigits, second, first, out Stamp byDay) && order is StampOrder.Unknown or StampOrder.DayFirst;
        bool monthFirst =
            TryDay(third, thirdDigits, first, second, out Stamp byMonth) && order is StampOrder.Unknown or StampOrder.MonthFirst;

        // Dots between the numbers are a custom of the countries that put the day first.
        stamp = (dayFirst ? byDay : byMonth) with
        {
            Order =
                dayFirst && monthFirst && !dotted ? StampOrder.Unknown
                : dayFirst ? StampOrder.DayFirst
                : StampOrder.MonthFirst,
            IsAmbiguous = dayFirst && monthFirst && !dotted && first != second,
        };
        return dayFirst || monthFirst;
    }

    private bool TryTime(bool compact, out Stamp stamp)
    {
        stamp = default;
        int hours = _text.Number(2, out int hourDigits);
        bool colons = _text.Take(':');
        int minutes = _text.Number(2, out int minuteDigits),
            secondDigits = 2,
            seconds = (colons ? _text.Take(':') : _text.Rest is [>= '0' and <= '9', ..]) ? _text.Number(2, out secondDigits) : 0;

        // Some put a colon before the milliseconds, and a clock with no colons has nothing there.
        bool isPacked = !colons && _text.Rest is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..];
        bool hasMark = _text.Take('.') || _text.Take(',') || (_text.Rest is [':', _, _, _, ..] && _text.Take(':'));
        long fraction = isPacked || hasMark ? _text.Fraction() : 0;
        _text.Skip(" \u00a0\u202f");
        if (_text.Rest is ['a' or 'A' or 'p' or 'P', 'm' or 'M', ..])
        {
            hours = hours is < 1 or > 12 ? 99 : (hours % 12) + (_text.Rest[0] is 'p' or 'P' ? 12 : 0);
            _text.Rest = _text.Rest[2..].TrimStart();
        }

        long total = (hours * 3600) + (minutes * 60) + seconds;
        if (
            (colons ? hourDigits == 0 : !compact || hourDigits != 2)
            || (minuteDigits, secondDigits) != (2, 2)
            || minutes > 59
            || seconds > 60
            || total > Stamp.Day
            || !TryZone(out int? offset)
        )
        {
            return false;
        }

        stamp = new(total + (fraction / Stamp.Second), (int)(fraction % Stamp.Second), offset, StampOrder.Unknown, IsAmbiguous: false);
        return true;
    }

    /// <summary>Reads to the end of the text. Abbreviations with several meanings, such as CST and IST, are not known.</summary>
    private bool TryZone(out int? offset)
    {
        ReadOnlySpan<char> name = _text.Word();
        offset =
            3600
            * name switch
            {
                "Z" or "z" or "UTC" or "utc" or "GMT" => 0,
                "CET" => 1,
                "CEST" => 2,
                "JST" => 9,
                "EDT" => -4,
                "EST" or "CDT" => -5,
                "PDT" => -7,
                "PST" => -8,
                _ => (int?)null,
            };
        if (_text.Rest is not ['+' or '-' or '−', ..])
        {
            return _text.Rest.IsEmpty && (name.IsEmpty || offset is not null);
        }

        int sign = _text.Rest[0] == '+' ? 1 : -1;
        _text.Rest = _text.Rest[1..];
        int hours = _text.Number(2, out int digits);
        _text.Take(':');
        int minutes = _text.Number(2, out _);
        bool valid = (name.IsEmpty || offset == 0) && digits > 0 && hours <= 14 && minutes < 60 && _text.Rest is [] or ['[', .., ']'];
        offset = sign * ((hours * 3600) + (minutes * 60));
        return valid;
    }
}

/// <summary>How a date such as 01/02/03 is read, if that is known.</summary>
internal enum StampOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,
}
