namespace Hawkline.Data.Markets;

/// <summary>Rows that are added in a file's order, and read in time order.</summary>
internal sealed class TimedRows<T>
    where T : unmanaged
{
    private readonly ChunkedList<long> _times = new(),
        _sequences = new();
    private readonly ChunkedList<T> _rows = new();
    private int[]? _order;
    private int _rises,
        _falls;

    public int Count => _order?.Length ?? _rows.Count;

    /// <summary>The rows that break the file's order, whether that is oldest or newest first.</summary>
    public int OutOfOrder => Math.Min(_rises, _falls);

    /// <summary>The rows as they stand.</summary>
    public IEnumerable<T> All => Enumerable.Range(0, Count).Select(index => this[index]);

    public ref T this[int index] => ref _rows[Row(index)];

    public long TimeAt(int index) => _times[Row(index)];

    /// <summary>The place in the file's order.</summary>
    public int Row(int index) => _order is null ? index : _order[index];

    public void Add(long time, long? sequence, in T row)
    {
        _times.Add(time);
        _rows.Add(row);
        if (sequence is { } number && _sequences.Count == Count - 1)
        {
            _sequences.Add(number);
        }

        int step = Count > 1 ? Key(Count - 1).CompareTo(Key(Count - 2)) : 0;
        (_rises, _falls) = (_rises + (step > 0 ? 1 : 0), _falls + (step < 0 ? 1 : 0));
    }

    /// <summary>Tied rows keep their order, unless all are newest first. Returns whether any were out of order.</summary>
    public bool Sort()
    {
        IEnumerable<int> rows = Enumerable.Range(0, Count).Select(Row);
        _order = _falls == 0 ? _order : [.. _rises == 0 ? rows.Reverse() : rows.OrderBy(Key)];
        return _falls > 0;
    }

    /// <summary>Keeps only some of the rows.</summary>
    public void Keep(Func<T, bool> keeps) => _order = [.. Enumerable.Range(0, Count).Select(Row).Where(row => keeps(_rows[row]))];

    /// <summary>The end of the rows from <paramref name="first"/> on that come before a time, and the longest gap among them.</summary>
    public (int End, long LongestGap) Before(int first, long time)
    {
        (int end, long gap) = (first, 0);
        for (; end < Count && TimeAt(end) < time; end++)
        {
            gap = end > first ? Math.Max(gap, TimeAt(end) - TimeAt(end - 1)) : 0;
        }

        return (end, gap);
    }

    private (long, long) Key(int row) => (_times[row], row < _sequences.Count ? _sequences[row] : 0);
}
