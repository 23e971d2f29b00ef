using System.Diagnostics.CodeAnalysis;
using Hawkline.Events.Columns;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Events;

/// <summary>
/// One episode of a process: rows in time order, each an event or only a change of the columns' values.
/// A row's values hold from just after its time. Before the first row, the first row's values hold.
/// </summary>
public sealed class EventSeries
{
    /// <summary>The type of every event in a series that names none.</summary>
    internal const string OnlyType = "event";

    /// <summary>While the column of this name is not zero, time does not count as observed.</summary>
    internal const string HaltedColumn = "halted";

    internal const short NoType = -1;

    internal const int MostTypes = Limits.Types;

    /// <summary>Times beyond this many seconds do not fit the clock.</summary>
    internal const double LargestTime = 1e22;

    private readonly double[] _times;
    private readonly short[] _codes;
    private Interval[]? _intervals;

    internal EventSeries(
        string name,
        decimal origin,
        double[] times,
        short[] codes,
        IReadOnlyList<string> types,
        IReadOnlyList<Column> columns,
        Window? window
    )
    {
        Name = name;
        Origin = origin;
        _times = times;
        _codes = codes;
        Types = types;
        Columns = columns;
        Window = window ?? (times.Length == 0 ? new Window(0, 0) : new Window(Clock(times[0]), Clock(times[^1]), IncludesEnd: true));
        From = Offset(Window.From);
        To = Offset(Window.To);
    }

    /// <summary>What messages call the series: usually the path of its file.</summary>
    public string Name { get; }

    /// <summary>
    /// The time on the input's clock from which <see cref="Times"/> count. It is taken off exactly, so that large times keep their
    /// nanoseconds.
    /// </summary>
    public decimal Origin { get; }

    /// <summary>The rows' times, in seconds after <see cref="Origin"/>.</summary>
    public ReadOnlySpan<double> Times => _times;

    /// <summary>The names of the event types, some of which may have no events.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>The columns beside time and type.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The span that is scored.</summary>
    public Window Window { get; }

    /// <summary>The date from whose midnight the clock counts, if the input tells it.</summary>
    internal DateOnly? Date { get; init; }

    /// <summary>Each row's index into <see cref="Types"/>, or <see cref="NoType"/>.</summary>
    internal ReadOnlySpan<short> Codes => _codes;

    /// <summary>The times themselves, for a reader that would otherwise copy them. They must not be changed.</summary>
    internal double[] SharedTimes => _times;

    internal int Rows => _times.Length;

    /// <summary>The window's start, in seconds after the origin.</summary>
    internal double From { get; }

    /// <summary>The window's end, in seconds after the origin.</summary>
    internal double To { get; }

    internal int FirstRow => RowsBefore(From);

    internal int EndRow => Window.IncludesEnd ? RowsUpTo(To) : RowsBefore(To);

    /// <summary>The window less its halts.</summary>
    internal Interval[] Intervals => _intervals ??= Interval.AllOf(this);

    internal double ObservedTime => Intervals.Sum(interval => interval.To - interval.From);

    /// <summary>Builds a series whose window runs from its first row to its last, both included.</summary>
    /// <param name="times">Seconds, in rising order. Ties are allowed.</param>
    /// <param name="types">Each row's type; null or empty for a row that only changes the columns. Leave it out for a single type.</param>
    /// <param name="columns">Columns with one value for each row. While one named <c>halted</c> is not 0, no time is observed.</param>
    /// <exception cref="ArgumentException">The times are out of order or not finite, or the lengths differ.</exception>
    /// <exception cref="InputException">There are more than 1,000 different types.</exception>
    public static EventSeries Create(IEnumerable<double> times, IEnumerable<string?>? types = null, IEnumerable<Column>? columns = null)
    {
        ArgumentNullException.ThrowIfNull(times);
        double[] clock = [.. times];
        Labels labels = Labels.Of([.. types ?? Enumerable.Repeat(OnlyType, clock.Length)], "type");
        return Checked(0, clock, labels, columns);
    }

    /// <summary>The same as <see cref="Create"/>, copied from buffers.</summary>
    /// <param name="times">Seconds after <paramref name="origin"/>, in rising order.</param>
    /// <param name="codes">Each row's index into <paramref name="types"/>, or −1 for a row that only changes the columns.</param>
    /// <param name="types">The types' names, which keep their order.</param>
    /// <param name="columns">Columns with one value for each row.</param>
    /// <param name="origin">Where the times count from. For Unix times give one near the first, to keep the lags precise.</param>
    /// <exception cref="ArgumentException">A time is out of order or not finite, a code is out of range, or lengths differ.</exception>
    /// <exception cref="InputException">There are more than 1,000 types.</exception>
    public static EventSeries OfSpans(
        ReadOnlySpan<double> times,
        ReadOnlySpan<int> codes,
        IReadOnlyList<string> types,
        IEnumerable<Column>? columns = null,
        decimal origin = 0
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((double)Math.Abs(origin), LargestTime, nameof(origin));
        return Checked(origin, times.ToArray(), Labels.OfCodes(codes, types, "type"), columns);
    }

    /// <summary>The row's type, or null if the row only changes the columns.</summary>
    public string? TypeAt(int row) => _codes[row] == NoType ? null : Types[_codes[row]];

    /// <summary>The same rows, scored on [from, to). An end that is left out stays as it is.</summary>
    /// <exception cref="InputException">The window would be empty.</exception>
    public EventSeries WithWindow(decimal? from = null, decimal? to = null)
    {
        if (from is null && to is null)
        {
            return this;
        }

        var window = new Window(from ?? Window.From, to ?? Window.To, to is null && Window.IncludesEnd);
        return window.From < window.To
            ? new EventSeries(Name, Origin, _times, _codes, Types, Columns, window) { Date = Date }
            : throw InputException.At(Name, $"the window {window} is empty. The data covers {Window}; choose a start before the end.");
    }

    /// <summary>
    /// The column of this name, or else one computed from others by <c>log</c>, <c>log1p</c>, <c>abs</c>, <c>sqrt</c>, <c>sign</c> and
    /// <c>*</c>, as in <c>log(spread)*imbalance</c>. Read as labels, <c>a*b</c> has the pairs of the two columns' labels.
    /// </summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public Column GetColumn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return (TryGetColumn(name, out Column? column) ? column : ColumnExpression.Build(name, GetColumn, Locate))
            ?? throw InputException.At(
                Name,
                $"there is no column {Words.Quote(name)}. Add it, or use one of those that it has: "
                    + $"{Words.List(Columns.Select(c => c.Name))}."
                    + (name.EndsWith(')') ? $" The functions of one column are {Words.List(ColumnFunction.All.Select(f => f.Name))}." : "")
            );
    }

    /// <summary>
    /// The origin for times near this one: zero, or the whole second before it if it is so large that it would cost the lags their
    /// precision.
    /// </summary>
    internal static decimal OriginFor(decimal time) => Math.Abs(time) < 1000 ? 0 : Math.Floor(time);

    /// <summary>Whether <see cref="GetColumn"/> would find or compute the column.</summary>
    internal bool HasColumn(string name) => ColumnExpression.Inputs(name, Holds).All(Holds);

    /// <summary>Whether the column is one of its own, and need not be computed.</summary>
    internal bool Holds(string name) => TryGetColumn(name, out _);

    /// <summary>Finds a column by its exact name, or else in any case.</summary>
    internal bool TryGetColumn(string name, [NotNullWhen(true)] out Column? column)
    {
        column = Columns.FirstOrDefault(c => c.Name == name)
            ?? Columns.FirstOrDefault(c => c.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return column is not null;
    }

    /// <summary>Adds a column, or replaces the one of the same name.</summary>
    internal EventSeries With(Column column)
    {
        Column[] columns = TryGetColumn(column.Name, out Column? old)
            ? [.. Columns.Select(c => c == old ? column : c)]
            : [.. Columns, column];
        return new EventSeries(Name, Origin, _times, _codes, Types, columns, Window) { Date = Date };
    }

    internal EventSeries With(double[]? times = null, short[]? codes = null, IReadOnlyList<string>? types = null, Window? window = null) =>
        new(Name, Origin, times ?? _times, codes ?? _codes, types ?? Types, Columns, window ?? Window) { Date = Date };

    /// <summary>The rows in the window, after a row of no type that carries the values in force at its start if history set them.</summary>
    internal EventSeries WithoutHistory()
    {
        int first = FirstRow > 0 && Columns.Count > 0 ? FirstRow - 1 : FirstRow,
            end = Math.Max(first, EndRow);
        (double[] times, short[] codes) = (_times[first..end], _codes[first..end]);
        if (first < FirstRow)
        {
            (times[0], codes[0]) = (From, NoType);
        }

        return new EventSeries(
            Name,
            Origin,
            times,
            codes,
            Types,
            [.. Columns.Select(column => new PickedColumn(column, end - first, row => first + row))],
            Window
        )
        {
            Date = Date,
        };
    }

    internal double Offset(decimal time) => TimeText.ToDouble(time - Origin);

    internal decimal Clock(double offset) => Origin + TimeText.ToDecimal(offset);

    /// <summary>How many rows come strictly before the time.</summary>
    internal int RowsBefore(double time) => Sorted.CountBelow(_times, time);

    internal int RowsUpTo(double time) => RowsBefore(Math.BitIncrement(time));

    /// <summary>The row whose values an event sees: the last one at an earlier time, or else the first.</summary>
    internal int RowSeenBy(int row) => Math.Max(0, (row > 0 && _times[row - 1] == _times[row] ? RowsBefore(_times[row]) : row) - 1);

    /// <summary>A table's column knows its line. An order book's row comes from several messages, so its time locates it.</summary>
    private InputPlace Locate(Column column, int row)
    {
        InputPlace place = column.Locate(Name, row);
        return place is { File: not null, Line: null }
            ? place with
            {
                Text = $"{place}, at time {TimeText.Exact(Clock(_times[row]))}",
            }
            : place;
    }

    private static EventSeries Checked(decimal origin, double[] times, Labels types, IEnumerable<Column>? columns)
    {
        for (int row = 0; row < times.Length; row++)
        {
            if (!(Math.Abs(times[row]) < LargestTime) || (row > 0 && times[row] < times[row - 1]))
            {
                throw new ArgumentException(
                    $"Times must be finite and in rising order, but row {Words.Count(row)} has {Words.Exact(times[row])}.",
                    nameof(times)
                );
            }
        }

        Column[] all = [.. columns ?? []];
        Array.ForEach(all, column => ArgumentNullException.ThrowIfNull(column, nameof(columns)));
        if (all.FirstOrDefault(column => column.Length != times.Length || all.Count(other => other.Name == column.Name) > 1) is { } odd)
        {
            throw new ArgumentException(
                $"Column {Words.Quote(odd.Name)} needs a name of its own and one value for each of the {Words.Count(times.Length)} times.",
                nameof(columns)
            );
        }

        return types.Codes.Length == times.Length
            ? new EventSeries("the series", origin, times, types.Codes, types.Names, all, window: null)
            : throw new ArgumentException($"Give one type for each of the {Words.Count(times.Length)} times.", nameof(types));
    }
}
