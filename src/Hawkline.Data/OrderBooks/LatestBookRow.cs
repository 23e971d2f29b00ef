namespace Hawkline.Data.OrderBooks;

/// <summary>
/// Keeps only a classifier's latest row, as row 0, and allocates nothing. Columns made of it by <see cref="BookColumns.Of"/> always give
/// the values in force.
/// </summary>
/// <param name="levels">The levels of the book that are followed.</param>
/// <param name="changed">The first value of <see cref="Changed"/>.</param>
internal sealed class LatestBookRow(int levels, Action? changed = null) : IBookRows
{
    private double _time;
    private BookRow _row;
    private Depth _depth;
    private TradeFlow _trades;

    public int Count => 1;

    public int Levels => levels;

    /// <summary>Called after each new row.</summary>
    public Action? Changed { get; set; } = changed;

    public ref readonly BookRow Row => ref _row;

    public BookRow this[int row] => _row;

    public void Add(double time, in BookRow row, in Depth depth)
    {
        _time = time;
        _row = row;
        _depth = depth;
        _trades.Add(time, row);
        Changed?.Invoke();
    }

    public double TimeAt(int row) => _time;

    public Quotes QuotesAt(int row) => _row.Quotes;

    public double ImbalanceAt(int row, int level) => _depth.ImbalanceAt(level);

    public TradeAverages TradesAt(int row) => _trades.Averages;
}
