using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Hawkline.Data.Rows;

/// <summary>Splits any text into rows and cells, with Sep. Runs of spaces part cells once.</summary>
internal sealed class QuotedLines(DecodedText text, char separator) : IDisposable
{
    private readonly SepReader _rows = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(
        text
    );
    private readonly List<int> _filled = [];
    private int _nextLine = 1;

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; private set; }

    /// <summary>The number of lines that the row spans.</summary>
    public int Lines { get; private set; }

    /// <summary>Whether a cell spans lines without being in quotes: a stray quote has then swallowed the rows after it.</summary>
    public bool HasOpenQuote { get; private set; }

    public ReadOnlySpan<char> Line => _rows.Current.Span;

    public ReadOnlySpan<char> this[int index] => _rows.Current[separator == ' ' ? _filled[index] : index].Span;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (!_rows.MoveNext())
        {
            return false;
        }

        // Sep's own first line is one too high where there is no header.
        SepReader.Row row = _rows.Current;
        (Lines, _nextLine, Count) = (row.LineNumberToExcl - _nextLine, row.LineNumberToExcl, row.ColCount);
        if (separator == ' ' || Lines > 1 || Count > Limits.Columns || row.Span.Length > Limits.LineLength)
        {
            Inspect(row);
        }

        return true;
    }

    public void Dispose() => _rows.Dispose();

    private void Inspect(SepReader.Row row)
    {
        _filled.Clear();
        for (int index = 0; index < row.ColCount; index++)
        {
            ReadOnlySpan<char> cell = row[index].Span.Trim(' ');
            HasOpenQuote |= cell.ContainsAny('\n', '\r') && cell is not ['"', .., '"'];
            if (!cell.IsEmpty)
            {
                _filled.Add(index);
            }
        }

        Count = separator == ' ' ? _filled.Count : Count;
    }
}
