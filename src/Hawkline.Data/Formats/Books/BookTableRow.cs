using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Books;

/// <summary>The current row of a <see cref="BookTable"/>.</summary>
/// <param name="file">The rows.</param>
/// <param name="layout">Their columns.</param>
/// <param name="clock">What is told of the times.</param>
/// <param name="times">Starts to read a column of times.</param>
internal sealed class BookTableRow(RowReader file, MarketLayout layout, MarketClock clock, Func<int, TimeColumn> times)
{
    private readonly MarketCells _cells = new(file, layout.Names);
    private readonly TimeColumn?[] _times = new TimeColumn?[layout.Names.Length];

    /// <summary>Whether the prices went through single precision.</summary>
    public bool HasFloats { get; init; }

    /// <summary>The time in nanoseconds.</summary>
    public long Time
    {
        get
        {
            long time = TimeIn(layout[Role.Time]);
            clock.See(time, _times[layout[Role.Time]]!.Offset);
            return time;
        }
    }

    public long? Price =>
        _cells.IsMissing(layout[Role.Price]) ? null
        : HasFloats ? _cells.PriceOfFloat(layout[Role.Price])
        : _cells.Price(layout[Role.Price]);

    public double? Size => _cells.IsMissing(layout[Role.Size]) ? null : _cells.Size(layout[Role.Size]);

    /// <summary>Whether the side is the bid, or null if the row has none.</summary>
    public bool? OnBid =>
        (MarketWords.Side(file[layout[Role.Side]]) ?? throw Wrong(Role.Side, "bid or ask")) is not 0 and int side ? side > 0 : null;

    /// <summary>A cell, which is empty for the column −1.</summary>
    public ReadOnlySpan<char> this[int column] => column < 0 ? default : file[column];

    public long TimeIn(int column) => (_times[column] ??= times(column)).Nanoseconds();

    public ReadOnlySpan<char> Number(int column) => file.Number(column);

    /// <summary>A cell in small letters, or nothing if it is longer than the buffer.</summary>
    public ReadOnlySpan<char> Word(int column, Span<char> buffer) => buffer[..Math.Max(0, file[column].ToLowerInvariant(buffer))];

    public InputException Wrong(Role role, string wanted) => Wrong(layout[role], wanted);

    public InputException Wrong(int column, string wanted) => _cells.Wrong(column, wanted);

    public InputException Fault(string problem) => file.Fault(problem);
}
