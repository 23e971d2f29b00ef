using System.Runtime.CompilerServices;
using Hawkline.Data.Tables;
using Hawkline.Text;
using nietras.SeparatedValues;

namespace Hawkline.Data.Delimited;

/// <summary>
/// The rows of a CSV file as people save it: any usual encoding and separator, with blank lines and comments passed over.
/// </summary>
internal sealed class DelimitedReader : RowReader
{
    private readonly Reading _reading;
    private readonly DecodedText _text;
    private readonly SepReader _rows;
    private readonly NumberMarks _marks;
    private readonly char _separator;
    private readonly List<int> _filled = [];
    private int _nextLine = 1;

    public DelimitedReader(string path, DecodedText text, Sample sample, Reading reading)
        : base(path)
    {
        (_reading, _text, _separator, _marks) = (reading, text, sample.Separator, new NumberMarks(this, sample, reading));
        try
        {
            _rows = new SepReaderOptions(new Sep(_separator)) { HasHeader = false, DisableColCountCheck = true }.From(_text);
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    /// <summary>Whether to tell the <see cref="Reading"/> how far this file has come.</summary>
    public bool Reports { get; set; } = true;

    /// <summary>Whether the end has been reached inside a line, as it is in a file that was cut off.</summary>
    public bool EndsInLine => _text.EndsInLine;

    public override ReadOnlySpan<char> Raw => _rows.Current.Span;

    public override ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            ReadOnlySpan<char> cell = index >= Count ? default : _rows.Current[_separator == ' ' ? _filled[index] : index].Span;
            return cell.IsEmpty || (cell[0] > '"' && cell[^1] > '"' && cell[0] < 127 && cell[^1] < 127)
                ? cell
                : Unquote(cell.Trim().Trim(['\0', '\ufeff']));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        while (Advance())
        {
            SepReader.Row row = _rows.Current;

            // Sep's own first line is one too high where there is no header.
            (Line, _nextLine, Count) = (_nextLine, row.LineNumberToExcl, row.ColCount);
            if (_separator == ' ' || _nextLine > Line + 1 || Count > Limits.Columns || row.Span.Length > Limits.LineLength)
            {
                Inspect(row);
            }

            if ((Line & 0xFFFF) == 0 && Reports)
            {
                _reading.Reach(_text.Fraction);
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

    public override ReadOnlySpan<char> Number(int index) => _marks.Plain(this[index], index);

    public override ReadOnlySpan<char> Label(int index) => CellText.Read(this[index]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Value(int index)
    {
        ReadOnlySpan<char> cell = this[index];
        return cell is ['\'', ..] ? CellText.Read(cell) : _marks.Plain(cell, index);
    }

    public override void Dispose()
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
            throw TooLong();
        }
    }

    private InputException TooLong(int? line = null) =>
        InputException.At(
            Path,
            line ?? _nextLine,
            $"the line is longer than the limit of {Words.Count(Limits.LineLength)} characters. "
                + "Check for a quote that is not closed, and that this is a CSV file."
        );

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

            if (!cell.IsEmpty)
            {
                _filled.Add(index);
            }
        }

        Count = _separator == ' ' ? _filled.Count : Count;
        if (row.Span.Length > Limits.LineLength || Count > Limits.Columns)
        {
            throw Count > Limits.Columns ? TooManyColumns() : TooLong(Line);
        }
    }
}
