using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>
/// Follows a time of day past midnight, where no date says so. A step of over half a day is a midnight if the file's other rows are
/// in order, which is looked into at the first such step.
/// </summary>
/// <param name="place">The column of times.</param>
/// <param name="isDated">Whether the times are joined to dates.</param>
/// <param name="clockIn">A row's time of day in seconds, or null.</param>
internal sealed class Midnights(TimePlace place, bool isDated, Func<RowReader, decimal?> clockIn)
{
    private const int HalfDay = Stamp.Day / 2,
        Evening = 17 * 3600;

    /// <summary>A row that is this little out of order may lie on the other side of a midnight.</summary>
    private const int Slack = 300;

    private (int Direction, int Count)? _crossings;
    private bool? _startsFalling;

    /// <summary>1 if the clock runs forward through midnights, −1 if the rows are newest first, and 0 if it passes none.</summary>
    private int Direction => (_crossings ??= Find()).Direction;

    /// <summary>The days to add to a row's date, or to the first day.</summary>
    public int DaysAt(long day, double clock, ref MidnightCount count)
    {
        (int days, double step) = (count.Days, clock - count.Clock);
        if (!count.IsStarted || day != count.Day)
        {
            // A trading day begins on the evening before its date.
            days = isDated ? (place.Parts.IsTradingDay && clock >= Evening && Direction > 0 ? -1 : 0)
                : StartsFalling() && Direction < 0 ? _crossings!.Value.Count
                : 0;
        }
        else if (Math.Abs(step) > HalfDay && Direction != 0 && (Direction * step < 0 || Math.Abs(step) > Stamp.Day - Slack))
        {
            days = Math.Max(days - Math.Sign(step), Math.Min(days, 0));
        }

        count = new MidnightCount(day, clock, days);
        return days;
    }

    private bool StartsFalling() => _startsFalling ??= place.Episode < 0 && Count(mostRows: 200) is var steps && steps.Falls > steps.Rises;

    private (int, int) Find()
    {
        int direction = !isDated && StartsFalling() ? -1 : 1;
        Steps steps = Count(int.MaxValue, direction);
        (long with, long against) = direction > 0 ? (steps.Rises, steps.Falls) : (steps.Falls, steps.Rises);
        if (steps.Midnights == 0 || 20 * against > with || steps.IsPastDay || (steps.Overlaps && (isDated || IsInGroups(direction))))
        {
            return (0, 0);
        }

        Action<string> tell = steps.Overlaps ? place.Reading.Warn : place.Reading.Note;
        tell(
            $"{place} passes midnight, first on {place.File.LineWord} {Words.Exact(steps.FirstLine)}, "
                + "and was read as running on into the next day."
                + (steps.Overlaps ? " It spans over 24 hours, and no date shows whether days are missing. Add a column 'date'." : "")
        );
        return (direction, steps.Midnights);
    }

    private Steps Count(int mostRows, int direction = 1)
    {
        var steps = new Steps();
        Dictionary<string, (long? Day, decimal First, decimal Last, bool HasPassed)> episodes = [];
        place.Ahead.Scan(rows =>
        {
            if (clockIn(rows) is { } clock)
            {
                string key = place.Episode < 0 ? "" : rows[place.Episode].ToString();
                long? day = isDated ? TimeParts.DayIn(rows, place.Parts.Date) : 0;
                if (!episodes.TryGetValue(key, out (long? Day, decimal First, decimal Last, bool HasPassed) seen) || seen.Day != day)
                {
                    seen = (day, clock, clock, false);
                }

                bool passes = steps.Add(clock - seen.Last, direction, rows.Line);
                steps.IsPastDay |= clock > Stamp.Day;
                steps.Overlaps |=
                    seen.HasPassed && direction * (clock - seen.First) >= 0 && Math.Abs(clock - seen.Last) < Stamp.Day - Slack;
                episodes[key] = (day, seen.First, clock, seen.HasPassed || passes);
            }

            return --mostRows > 0;
        });
        return steps;
    }

    /// <summary>Whether a label, such as the type, changes at each such step and at no other: the rows are then sorted by it.</summary>
    private bool IsInGroups(int direction)
    {
        (string[]? before, decimal last) = (null, 0);
        List<int> labels = [.. Enumerable.Range(0, place.Names.Length)];
        place.Ahead.Scan(rows =>
        {
            if (clockIn(rows) is { } clock)
            {
                string[] cells = [.. place.Names.Select((_, column) => rows[column].ToString())];
                bool passes = direction * (clock - last) < -HalfDay;
                labels.RemoveAll(at => CellText.IsTime(cells[at]) || (before is not null && (cells[at] != before[at]) != passes));
                (before, last) = (cells, clock);
            }

            return labels.Count > 0;
        });
        return labels.Count > 0;
    }

    /// <summary>The steps from row to row.</summary>
    private sealed class Steps
    {
        public long Rises { get; private set; }

        public long Falls { get; private set; }

        public int Midnights { get; private set; }

        public int FirstLine { get; private set; }

        /// <summary>Whether the clock comes round to the time at which it began.</summary>
        public bool Overlaps { get; set; }

        public bool IsPastDay { get; set; }

        /// <summary>Returns whether the step passes a midnight.</summary>
        public bool Add(decimal step, int direction, int line)
        {
            bool passes = direction * step < -HalfDay;
            Midnights += passes ? 1 : Midnights > 0 && direction * step > Stamp.Day - Slack ? -1 : 0;
            FirstLine = passes && FirstLine == 0 ? line : FirstLine;
            (Rises, Falls) = (Rises + (step is > 0 and <= HalfDay ? 1 : 0), Falls + (step is < 0 and >= -HalfDay ? 1 : 0));
            return passes;
        }
    }
}
