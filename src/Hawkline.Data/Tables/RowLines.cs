using System.Runtime.CompilerServices;

namespace Hawkline.Data.Tables;

/// <summary>The line of each row of a file, kept only where it does not simply follow the one before.</summary>
internal sealed class RowLines(string path, string word)
{
    private readonly List<int> _rows = [],
        _lines = [];

    /// <summary>The last row's line less its index.</summary>
    private int _ahead = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int line)
    {
        if (line - row != _ahead)
        {
            _ahead = line - row;
            _rows.Add(row);
            _lines.Add(line);
        }
    }

    public InputPlace Place(int row)
    {
        int found = _rows.BinarySearch(row),
            at = found >= 0 ? found : ~found - 1;
        return InputPlace.Of(path, word, _lines[at] + row - _rows[at]);
    }
}
