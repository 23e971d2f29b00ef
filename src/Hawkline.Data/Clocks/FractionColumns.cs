using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Columns of milliseconds, microseconds or nanoseconds that go on where the digits of the times end.</summary>
internal sealed class FractionColumns
{
    private const int SurveyedRows = 1000;

    private readonly TimePlace _place;
    private readonly (int Column, long Unit)[] _columns;

    /// <summary>The nanoseconds in the last digit that the times may have.</summary>
    private readonly long _step;

    private FractionColumns(TimePlace place, (int, long)[] columns, long step) => (_place, _columns, _step) = (place, columns, step);

    public IEnumerable<int> Columns => _columns.Select(each => each.Column);

    /// <summary>Those that fit in, or null. One that neither fits in nor repeats the times' own digits gets a warning.</summary>
    /// <param name="place">The column of times.</param>
    /// <param name="isClock">Whether it tells the time of day, without which a column named only <c>ms</c> is likely a duration.</param>
    /// <param name="nanosecondsIn">A row's nanoseconds after the whole second, or null if it has no time.</param>
    public static FractionColumns? Of(TimePlace place, bool isClock, Func<RowReader, long?> nanosecondsIn)
    {
        (int Column, long Unit)[] named =
        [
            .. place
                .Names.Select((name, column) => (Column: column, Unit: column == place.Index ? 0 : UnitOf(name, place.Name, isClock)))
                .Where(each => each.Unit > 0 && ValueIn(place.File, each) is not null)
                .OrderByDescending(each => each.Unit),
        ];
        if (named.Length == 0)
        {
            return null;
        }

        List<(long Own, long?[] Parts)> rows = [];
        place.Ahead.Scan(row =>
        {
            rows.AddRange(nanosecondsIn(row) is { } own ? [(own, Array.ConvertAll(named, each => ValueIn(row, each)))] : []);
            return rows.Count < SurveyedRows;
        });
        long step = Array.Find([Stamp.Second, 1_000_000, 1000, 1], size => rows.TrueForAll(row => row.Own % size == 0)),
            room = step;
        List<(int, long)> fitting = [];
        foreach ((int at, (int column, long unit)) in named.Index())
        {
            if (unit < room && rows.TrueForAll(row => row.Parts[at] < room))
            {
                fitting.Add((column, room = unit));
            }
            else if (!rows.TrueForAll(row => row.Parts[at] == row.Own / unit * unit || row.Parts[at] == row.Own / unit % 1000 * unit))
            {
                place.Reading.Warn(
                    $"{place} was read without {place.Describe([column])}, whose values do not fit after its last digit. "
                        + $"If that is part of the time, join the two in one column, and name it with {OptionName.TimeColumn}."
                );
            }
        }

        return fitting.Count == 0 ? null : new FractionColumns(place, [.. fitting], step);
    }

    /// <summary>The nanoseconds to add to the current row's time, which are none if it has those digits itself.</summary>
    public long After(long nanoseconds)
    {
        long sum = 0;
        foreach ((int Column, long Unit) each in _columns)
        {
            sum += ValueIn(_place.File, each)
                ?? throw _place.File.Fault(
                    $"{_place.Describe([each.Column])} holds {Words.Quote(_place.File[each.Column])}, which is no part of a second. "
                        + "Correct it, or rename the column if it is not part of the time."
                );
        }

        return nanoseconds % _step == 0 ? sum : 0;
    }

    private static long? ValueIn(RowReader row, (int Column, long Unit) part) =>
        row[part.Column] is "" or "NA" or "NaN" or "nan" or "NULL" or "null" ? 0
        : TimeParts.NumberIn(row, part.Column) is >= 0 and { } count && count < Stamp.Second / part.Unit ? (long)(count * part.Unit)
        : null;

    /// <summary>The nanoseconds in the unit of a name such as <c>UpdateMillisec</c> or <c>time_m_nano</c>, or else 0.</summary>
    private static long UnitOf(string name, string time, bool isClock)
    {
        (string bare, string own) = (ColumnNames.Bare(name), ColumnNames.Bare(time));
        string head = own.Replace("timestamp", "", StringComparison.Ordinal).Replace("time", "", StringComparison.Ordinal);
        string[] stems = [own, head, "time", ""];
        return stems
            .Where(stem => bare.StartsWith(stem, StringComparison.Ordinal) && (isClock || bare.Length > 2))
            .Max(stem =>
                (long?)(
                    bare[stem.Length..] switch
                    {
                        "ms" or "msec" or "msecs" or "milli" or "millis" or "millisec" or "millisecond" or "milliseconds" => 1_000_000,
                        "us" or "usec" or "usecs" or "micro" or "micros" or "microsec" or "microsecond" or "microseconds" => 1000,
                        "ns" or "nsec" or "nsecs" or "nano" or "nanos" or "nanosec" or "nanosecond" or "nanoseconds" => 1,
                        _ => 0,
                    }
                )
            ) ?? 0;
    }
}
