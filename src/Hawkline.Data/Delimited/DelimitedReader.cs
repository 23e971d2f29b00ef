using System.Runtime.CompilerServices;
using Hawkline.Text;
using nietras.SeparatedValues;

namespace Hawkline.Data.Delimited;

/// <summary>
/// The rows of a CSV file as people save it: any usual encoding and separator, with blank lines and comments passed over.
/// </summary>
internal sealed class DelimitedReader : IDisposable
{
    private readonly Reading _reading;
    private readonly StreamReader _text;
    private readonly SepReader _rows;
    private readonly char _separator;
    private readonly List<int> _filled = [];
    private int _nextLine = 1;
    private int _commaLine,
        _pointLine;

    public DelimitedReader(string path, Reading reading)
    {
        (Path, _reading, _separator) = (path, reading, Sample.Of(path).Separator);
        _text = TextFiles.Open(path, reading.Note);
        _rows = new SepReaderOptions(new Sep(_separator)) { HasHeader = false, DisableColCountCheck = true }.From(_text);
    }

    public string Path { get; }

    /// <summary>Whether to tell the <see cref="Reading"/> how far this file has come.</summary>
    public bool Reports { get; init; } = true;

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; private set; }

    /// <summary>The lines passed over since they hold no cells, or are comments.</summary>
    public int EmptyLines { get; private set; }

    /// <summary>The row as it stands in the file.</summary>
    public ReadOnlySpan<char> Raw => _rows.Current.Span;

    /// <summary>A cell without its quotes and outer spaces. A cell past the row's end is empty.</summary>
    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            ReadOnlySpan<char> cell = index >= Count ? default : _rows.Current[_separator == ' ' ? _filled[index] : index].Span;
            return cell.IsEmpty || (cell[0] > '"' && cell[^1] > '"' && cell[0] < 127 && cell[^1] < 127) ? cell : Unquote(cell.Trim());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (Advance())
        {
            SepReader.Row row = _rows.Current;

            // Sep's own first line is one too high where there is no header.
            (Line, _nextLine, Count) = (_nextLine, row.LineNumberToExcl, row.ColCount);
            if (_separator == ' ' || _nextLine > Line + 1)
            {
                Inspect(row);
            }

            if ((Line & 0xFFFF) == 0 && Reports)
            {
                _reading.Reach((double)_text.BaseStream.Position / _text.BaseStream.Length);
            }

            if (
                row.Span is [>= '0' and <= '9', ..]
                || (!Sample.IsComment(row.Span) && !row.Span.Trim([_separator, ' ', '\t', '"', '\u001a']).IsEmpty)
            )
            {
                return true;
            }

            EmptyLines++;
        }

        return false;
    }

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>
    /// The cell, with a decimal comma made a point. A file with both marks is refused, since one of them may group thousands.
    /// </summary>
    public ReadOnlySpan<char> WithDecimalPoint(ReadOnlySpan<char> cell)
    {
        if ((_separator == ',' && !cell.Contains(',')) || !cell.ContainsAny(',', '.'))
        {
            return cell;
        }

        bool comma = cell.Contains(',');
        ReadOnlySpan<char> number = comma ? cell.ToString().Replace(',', '.') : cell;
        if (!Words.TryNumber(number, out _) && !TimeText.TryParse(number, out _))
        {
            return cell;
        }

        if (comma && _commaLine == 0)
        {
            // Between commas, a quoted 1,234 is more often a grouped number than a decimal one.
            _commaLine =
                _separator != ',' || cell.Length - cell.IndexOf(',') != 4 || cell.TrimStart('-')[0] == '0'
                    ? Line
                    : throw Fault(
                        $"{Words.Quote(cell)} may group thousands or have a decimal comma. "
                            + "Save numbers with a decimal point and no grouping."
                    );
            _reading.Note($"{Path}: commas in numbers were read as decimal marks.");
        }

        _pointLine = comma || _pointLine > 0 ? _pointLine : Line;
        return _commaLine == 0 || _pointLine == 0
            ? number
            : throw Fault(
                $"line {Words.Count(_commaLine)} has a number with a comma, and line {Words.Count(_pointLine)} one with a point. "
                    + "Save all with a decimal point and no grouping."
            );
    }

    /// <summary>Whether the file's last line is complete. A file that was cut off has no line break at its end.</summary>
    public bool EndsWithLineBreak()
    {
        Span<byte> tail = stackalloc byte[2];
        int length = RandomAccess.Read(((FileStream)_text.BaseStream).SafeFileHandle, tail, Math.Max(0, _text.BaseStream.Length - 2));
        return tail[..length].ContainsAny((byte)'\n', (byte)'\r');
    }

    public InputException Fault(string problem) => InputException.At(Path, Line, problem);

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell) =>
        cell is not ['"', .., '"'] ? cell
        : cell[1..^1].Contains('"') ? cell[1..^1].ToString().Replace("\"\"", "\"", StringComparison.Ordinal).Trim()
        : cell[1..^1].Trim();

    private bool Advance()
    {
        try
        {
            return _rows.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw InputException.At(
                Path,
                _nextLine,
                "the line does not end. Check for a quote that is not closed, and that this is a CSV file."
            );
        }
    }

    /// <summary>
    /// Runs of spaces part cells once, and only a quoted cell may span lines: a stray quote would swallow the rows after it.
    /// </summary>
    private void Inspect(SepReader.Row row)
    {
        _filled.Clear();
        for (int index = 0; index < row.ColCount; index++)
        {
            ReadOnlySpan<char> cell = row[index].Span.Trim(' ');
            if (cell.ContainsAny('\n', '\r') && cell is not ['"', .., '"'])
            {
                throw Fault("a quote is not closed on this line. Close it, or put the cell in quotes and double the one inside.");
            }

            _filled.AddRange(cell.IsEmpty ? [] : [index]);
        }

        Count = _separator == ' ' ? _filled.Count : Count;
    }
}
