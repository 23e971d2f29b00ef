namespace Hawkline.Data.OrderBooks;

/// <summary>A classifier's rows since they were last cleared. The trades' averages run on from one batch to the next.</summary>
internal sealed class BatchBookRows(int levels) : IBookRows
{
    private readonly List<(double Time, BookRow Row, Depth Depth, TradeAverages Trades)> _rows = [];
    private TradeFlow _trades;

    public int Count => _rows.Count;

    public int Levels => levels;

    public BookRow this[int row] => _rows[row].Row;

    public void Add(double time, in BookRow row, in Depth depth)
    {
        _trades.Add(time, row);
        _rows.Add((time, row, depth, _trades.Averages));
    }

    public void Clear() => _rows.Clear();

    public double TimeAt(int row) => _rows[row].Time;

    public Quotes QuotesAt(int row) => _rows[row].Row.Quotes;

    public double ImbalanceAt(int row, int level) => _rows[row].Depth.ImbalanceAt(level);

    public TradeAverages TradesAt(int row) => _rows[row].Trades;
}
