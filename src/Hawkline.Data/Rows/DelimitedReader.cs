using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>
/// The rows of a CSV file as people save it: any usual encoding and separator, with blank lines and comments passed over.
/// </summary>
internal sealed class DelimitedReader : RowReader
{
    private const int ReportedLines = 1 << 16;

    private readonly Reading _reading;
    private readonly DecodedText _text;
    private readonly NumberMarks _marks;

    /// <summary>The quick way, until a line needs the general one.</summary>
    private PlainLines? _plain;
    private QuotedLines? _quoted;

    /// <summary>The header of a file that has none, until the reader has passed it. It stands on line 0.</summary>
    private ImpliedHeader? _implied;
    private int _nextLine = 1,
        _nextReport = ReportedLines;

    public DelimitedReader(string path, DecodedText text, Reading reading)
        : base(path)
    {
        (_reading, _text, Sample) = (reading, text, Sample.Of(text.Head, reading));
        _marks = new NumberMarks(this, reading);
        _implied = Sample.Implied;
        _plain = _implied is null ? QuickLines() : null;
    }

    public override Sample Sample { get; }

    /// <summary>Whether to tell the <see cref="Reading"/> how far this file has come.</summary>
    public bool Reports { get; set; } = true;

    /// <summary>Whether the end has been reached inside a line, as it is in a file that was cut off.</summary>
    public bool EndsInLine => _text.EndsInLine;

    public override ReadOnlySpan<char> Raw => _plain is not null ? _plain.Line : _quoted is not null ? _quoted.Line : base.Raw;

    public override ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            ReadOnlySpan<char> cell = Written(index);
            return cell.IsEmpty || (cell[0] > '"' && cell[^1] > '"' && cell[0] < 127 && cell[^1] < 127) ? cell : Unquote(cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        for (; Advance(); EmptyLines++)
        {
            if (Line >= _nextReport && Reports)
            {
                _nextReport = Line + ReportedLines;
                _reading.Reach(_text.Fraction);
            }

            if (Raw is [>= '0' and <= '9', ..] || HoldsCells(Raw))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Up to so many of the next lines, if they are like the current one. False where the quick way has ended.</summary>
    public bool TryAhead(int most, out PlainRun run)
    {
        run = _plain is null ? default : _plain.Ahead(most, _marks);
        return _plain is not null;
    }

    /// <summary>Moves over so many lines of the run ahead.</summary>
    public void Skip(int lines)
    {
        _plain!.Skip(lines);
        (Line, _nextLine) = (Line + lines, _nextLine + lines);
    }

    public override bool IsWritten(int index, ReadOnlySpan<char> text) => Written(index).SequenceEqual(text);

    public override ReadOnlySpan<char> Number(int index) => _marks.Plain(this[index], index);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryPlain(int index, out PlainNumber number) =>
        (PlainNumber.TryParse(Written(index), out number) && (!number.HasPoint || _marks.IsPoint(index)))
        || base.TryPlain(index, out number);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Label(int index) => CellText.Read(this[index]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Value(int index)
    {
        ReadOnlySpan<char> cell = this[index];
        return cell is ['\'', ..] ? CellText.Read(cell) : _marks.Plain(cell, index);
    }

    public override void Dispose()
    {
        _quoted?.Dispose();
        _text.Dispose();
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim("\0\ufeff");
        return cell is not ['"', .., '"'] ? cell
            : cell[1..^1].Contains('"') ? cell[1..^1].ToString().Replace("\"\"", "\"", StringComparison.Ordinal).Trim()
            : cell[1..^1].Trim();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Written(int index) =>
        index >= Count ? default
        : _plain is not null ? _plain[index]
        : _quoted is not null ? _quoted[index]
        : _implied!.Names[index];

    private PlainLines? QuickLines() => Sample.Separator == ' ' ? null : new PlainLines(_text, Sample.Separator);

    private bool HoldsCells(ReadOnlySpan<char> line) =>
        !Sample.IsComment(line) && !line.Trim([Sample.Separator, ' ', '\t', '"', '\u001a']).IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Advance()
    {
        if (_plain is null || !_plain.MoveNext())
        {
            return _implied is not null ? AdvanceImplied(_implied) : _plain is not { IsAtEnd: true } && AdvanceQuoted();
        }

        (Line, Count) = (_nextLine++, _plain.Count);
        return Count <= Limits.Columns ? true : throw TooManyColumns();
    }

    /// <summary>Moves onto the implied header, and from it over the titles.</summary>
    private bool AdvanceImplied(ImpliedHeader header)
    {
        if (Count == 0)
        {
            header.Tell(this, _reading);
            Count = header.Names.Length;
            return true;
        }

        (_implied, _plain) = (null, QuickLines());
        for (int title = 0; title < header.Titles && MoveNext(); title++)
        {
            EmptyLines = 0;
        }

        return Advance();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdvanceQuoted()
    {
        try
        {
            (_quoted, _plain) = (_quoted ?? new QuotedLines(_text, Sample.Separator), null);
            if (!_quoted.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw TooLong(_nextLine);
        }

        (Line, _nextLine, Count) = (_nextLine, _nextLine + _quoted.Lines, _quoted.Count);
        if (_quoted.HasOpenQuote)
        {
            throw Fault("a quote is not closed on this line. Close it, or put the cell in quotes and double the one inside.");
        }

        return Count > Limits.Columns ? throw TooManyColumns()
            : _quoted.Line.Length > Limits.LineLength ? throw TooLong(Line)
            : true;
    }

    private InputException TooLong(int line) =>
        Fault(
            line,
            $"the line is longer than the limit of {Words.Count(Limits.LineLength)} characters. "
                + "Check for a quote that is not closed, and that this is a CSV file."
        );
}
