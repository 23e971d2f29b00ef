using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>What a column of numeric times shows of its spelling, and of how it goes with the dates beside it.</summary>
internal sealed class NumberSurvey
{
    private const int FewRows = 1 << 10,
        ManyRows = 1 << 17;

    /// <summary>Plain numbers pass for minutes and seconds six times in ten, so this many in turn is no chance.</summary>
    private const int EvidentMinutes = 16;

    private readonly List<decimal> _numbers = [];
    private int _digits;
    private bool _mayBePacked = true;

    /// <param name="ahead">The rows.</param>
    /// <param name="time">The column.</param>
    /// <param name="date">The columns of the date, if any.</param>
    /// <param name="episode">The column of episodes, or −1.</param>
    public NumberSurvey(RowsAhead ahead, int time, int[] date, int episode)
    {
        (decimal Number, long Day, string Key)? last = null;
        ahead.Scan(rows =>
        {
            long? day = date.Length == 0 ? 0 : TimeParts.DayIn(rows, date);
            if (TimeParts.NumberIn(rows, time) is not { } number || day is null)
            {
                return true;
            }

            Add(number, rows[time]);
            string key = episode < 0 || rows[episode].SequenceEqual(last?.Key) ? last?.Key ?? "" : rows[episode].ToString();
            if (last is { } before && before.Day != day && before.Key == key)
            {
                DateChanges++;
                StartsAgain |= Math.Sign(number.CompareTo(before.Number)) != Math.Sign(day.Value - before.Day);
                RunsWithDates &= Math.Floor(number / Stamp.Day) - Math.Floor(before.Number / Stamp.Day) == day - before.Day;
            }

            last = (number, day.Value, key);
            return IsGathering || (date.Length > 0 && !StartsAgain && DateChanges < 100);
        });
    }

    public IReadOnlyList<decimal> Numbers => _numbers;

    public decimal Least { get; private set; } = decimal.MaxValue;

    public decimal Most { get; private set; } = decimal.MinValue;

    /// <summary>Whether some number has a zero before its other digits.</summary>
    public bool IsPadded { get; private set; }

    public int DateChanges { get; private set; }

    /// <summary>Whether the times start again on a new date, as times of day do.</summary>
    public bool StartsAgain { get; private set; }

    /// <summary>Whether the times, as seconds, pass a midnight wherever the date changes, so that the dates add nothing.</summary>
    public bool RunsWithDates { get; private set; } = true;

    /// <summary>The packed layouts in which every number is a time of day.</summary>
    public IEnumerable<PackedClock> Packings =>
        PackedClock.WithDigits(_digits).Where(clock => _mayBePacked && _numbers.TrueForAll(number => clock.Seconds(number) is not null));

    private bool IsGathering => _numbers.Count < FewRows || (_mayBePacked && _numbers.Count < ManyRows);

    /// <summary>Whether the last two digits of the clock take many values in many minutes, and yet never reach 60.</summary>
    public bool IsEvident(PackedClock clock)
    {
        long[] wholes = [.. _numbers.Select(number => clock.Whole(number) / (clock.Decimals < 0 ? 100 : 1)).Distinct()];
        int minutes = wholes.DistinctBy(whole => whole / 100).Count();
        return wholes.DistinctBy(whole => whole % 100).Count() >= 8
            && (minutes >= EvidentMinutes || (minutes >= 4 && wholes.Length >= 20 * minutes));
    }

    private void Add(decimal number, ReadOnlySpan<char> cell)
    {
        (Least, Most) = (Math.Min(Least, number), Math.Max(Most, number));
        if (IsGathering)
        {
            _numbers.Add(number);
            IsPadded |= cell is ['0', >= '0' and <= '9', ..];
            int written = cell.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : cell.Length;
            _digits = Math.Max(_digits, Math.Max(written, DigitsOf(number)));
            _mayBePacked = _numbers.Count >= FewRows && int.IsPow2(_numbers.Count) ? Packings.Any() : _mayBePacked;
        }
    }

    private static int DigitsOf(decimal number) => number < 1 ? 1 : (int)Math.Log10((double)number) + 1;
}
