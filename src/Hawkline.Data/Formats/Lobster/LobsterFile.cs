using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>
/// One file of a LOBSTER pair, read as rows of exact numbers. It may have a header, and a data frame's index before its columns.
/// </summary>
internal sealed class LobsterFile : IDisposable
{
    private const int MessageCells = 6,
        LevelCells = 4;

    private readonly Source _source;
    private readonly Reading _reading;
    private readonly int _fewestCells;

    /// <summary>The quick way, until a row or a message needs the general one.</summary>
    private PlainRows? _plain;
    private DelimitedReader? _text;
    private int _index;
    private int _width;

    public LobsterFile(Source source, bool isMessages, Reading reading, int levels = Depth.MostLevels)
    {
        (_source, _reading, _fewestCells) = (source, reading, isMessages ? MessageCells : LevelCells);
        _plain = new PlainRows(source.Open(reading), isMessages, isMessages ? reading.Reach : _ => { }, LevelCells * levels);
    }

    public string Path => _source.Name;

    /// <summary>Whether every row so far has held only whole numbers, and ended with a line break.</summary>
    public bool IsPlain => _plain is not null;

    /// <summary>The general reader, standing on the current row.</summary>
    public DelimitedReader Text => _text ?? LeaveQuickWay();

    /// <summary>The rows of data so far.</summary>
    public int Rows { get; private set; }

    /// <summary>The number of cells in a row, without the index.</summary>
    public int Width => _width - _index;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (_plain is { } plain)
        {
            bool moved = plain.MoveNext();
            if (moved ? plain.Count == _width || (Rows == 0 && IsFirstRow(plain)) : plain.IsAtEnd)
            {
                Rows += moved ? 1 : 0;
                return moved;
            }
        }

        if (!Text.MoveNext() || (Rows == 0 && !SkipHeader()))
        {
            return false;
        }

        Rows++;
        if (Text.Count != _width || Width < _fewestCells)
        {
            CheckWidth();
        }

        return true;
    }

    /// <summary>A cell as a whole number between two bounds, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Whole(int cell, string name, long least, long most) =>
        _plain is not null && _plain.Cells[cell] is long value && value >= least && value <= most
            ? value
            : WholeFromText(cell, name, least, most);

    /// <summary>
    /// The first cell, in seconds after midnight, as nanoseconds. Further decimals come from floating point, and are rounded off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Nanoseconds() => _plain is not null ? _plain.Cells[0] : NanosecondsFromText();

    public void Dispose()
    {
        _plain?.Dispose();
        _text?.Dispose();
    }

    /// <summary>The numbers that a data frame gives to columns without names are plain too, and are no data.</summary>
    private bool IsFirstRow(PlainRows plain) => (_width = plain.Count) >= _fewestCells && plain.Cells is not [0, 1, 2, 3, ..];

    private DelimitedReader LeaveQuickWay()
    {
        _plain?.Dispose();
        (_plain, _text) = (null, RowFiles.OpenText(_source, _reading));
        _text.Reports = false;
        for (int row = 0; row < Rows; row++)
        {
            _text.MoveNext();
        }

        _text.Reports = _fewestCells == MessageCells;
        return _text;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long WholeFromText(int cell, string name, long least, long most)
    {
        ReadOnlySpan<char> text = Text[_index + cell];
        int start = text is ['-', ..] ? 1 : 0;
        long value = ValueOf(text[start..]);
        long signed = start == 1 ? -value : value;
        return value >= 0 && signed >= least && signed <= most ? signed : Scaled(cell, name, 1, least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long NanosecondsFromText()
    {
        ReadOnlySpan<char> text = Text[_index];
        int point = text.IndexOf('.'),
            decimals = text.Length - point - 1;
        return
            point is > 0 and <= 6
            && decimals <= 9
            && ValueOf(text[..point]) is >= 0 and long seconds
            && ValueOf(text[(point + 1)..]) is >= 0 and long fraction
            ? (seconds * Stamp.Second) + (fraction * Digits.PowersOfTen[9 - decimals])
            : Scaled(0, "time", Stamp.Second, 0, 1_000_000 * Stamp.Second);
    }

    /// <summary>The value of up to eighteen digits, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ValueOf(ReadOnlySpan<char> text)
    {
        long value = 0;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            value = (10 * value) + (digit - '0');
        }

        return text.Length is > 0 and <= 18 ? value : -1;
    }

    /// <summary>The slow way, for numbers that another program has rewritten, and for errors.</summary>
    private long Scaled(int cell, string name, long scale, long least, long most)
    {
        ReadOnlySpan<char> text = Text[_index + cell];
        if (!decimal.TryParse(Text.Number(_index + cell), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            throw text is "" or "-" && Text.EndsInLine
                ? CutOff($"the {name} is missing")
                : Text.Fault($"the {name} is {Words.Quote(text)}, which is not a number. Correct it, or fetch the file again.");
        }

        return value >= least / scale && value <= most / scale && (scale > 1 || decimal.IsInteger(value))
            ? (long)Math.Round(value * scale)
            : throw Text.Fault(
                $"the {name} is {Words.Quote(text)}, "
                    + $"where LOBSTER has a {(scale > 1 ? "" : "whole ")}number from {Words.Count(least / scale)} to "
                    + $"{Words.Count(most / scale)}. "
                    + "Correct it, or fetch the file again."
            );
    }

    private bool SkipHeader()
    {
        for (int lines = 0; lines < 5 && Text.Cells() is var cells && IsHeader(cells); lines++)
        {
            _index = cells is ["", _, ..] ? 1 : 0;
            _reading.Note($"{Text.Path}: the header was passed over, and the columns were taken in LOBSTER's order.");
            if (!Text.MoveNext())
            {
                return false;
            }
        }

        _width = Text.Count;
        return true;
    }

    /// <summary>A header has no numbers, or only those that a data frame gives to columns without names.</summary>
    private static bool IsHeader(string[] cells) =>
        !cells.Any(cell => NumberText.TryParse(cell, out _))
        || (cells.Length >= 4 && cells.SkipWhile(cell => cell.Length == 0).Index().All(cell => cell.Item == Words.Exact(cell.Index)));

    /// <summary>A message's seventh cell is not used, so it may come and go.</summary>
    private void CheckWidth()
    {
        (int cells, int wanted) = (Text.Count - _index, Math.Max(_fewestCells, Width));
        if (_fewestCells == MessageCells && cells >= _fewestCells && cells <= Math.Max(7, Width))
        {
            return;
        }

        string problem = $"the row {Words.Quote(Text.Raw)} has {Words.Count(cells, "cell")}, and should have {Words.Count(wanted)}";
        (InputException cutOff, InputException damaged) = (CutOff(problem), Text.Fault($"{problem}. Correct it, or fetch the file again."));
        throw cells < wanted && !Text.MoveNext() ? cutOff : damaged;
    }

    public InputException CutOff(string sign) =>
        Text.Fault($"the last line is cut off: {sign}. Fetch the file again, or remove this row from both files.");
}
