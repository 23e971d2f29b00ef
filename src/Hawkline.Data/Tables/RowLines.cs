namespace Hawkline.Data.Tables;

/// <summary>The line of each row of a file, kept only where it does not simply follow the one before.</summary>
internal sealed class RowLines(string path, string word)
{
    private readonly List<int> _rows = [],
        _lines = [];

    public void Add(int row, int line)
    {
        if (_rows.Count == 0 || line - _lines[^1] != row - _rows[^1])
        {
            _rows.Add(row);
            _lines.Add(line);
        }
    }

    public string Place(int row)
    {
        int found = _rows.BinarySearch(row),
            at = found >= 0 ? found : ~found - 1;
        return $"{path}, {word} {Text.Words.Exact(_lines[at] + row - _rows[at])}";
    }
}
