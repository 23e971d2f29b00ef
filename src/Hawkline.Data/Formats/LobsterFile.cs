using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Delimited;
using Hawkline.Text;

namespace Hawkline.Data.Formats;

/// <summary>
/// One file of a LOBSTER pair, read as rows of exact numbers. It may have a header, and a data frame's index before its columns.
/// </summary>
internal sealed class LobsterFile(DelimitedReader file, int fewestCells, Reading reading) : IDisposable
{
    private int _index;
    private int _width;

    public DelimitedReader Text => file;

    /// <summary>The rows of data so far.</summary>
    public int Rows { get; private set; }

    /// <summary>The number of cells in a row, without the index.</summary>
    public int Width => _width - _index;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (!file.MoveNext() || (Rows == 0 && !SkipHeader()))
        {
            return false;
        }

        Rows++;
        if (file.Count != _width || Width < fewestCells)
        {
            CheckWidth();
        }

        return true;
    }

    /// <summary>A cell as a whole number between two bounds, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Whole(int cell, string name, long least, long most)
    {
        ReadOnlySpan<char> text = file[_index + cell];
        int start = text is ['-', ..] ? 1 : 0;
        long value = Digits(text[start..]);
        long signed = start == 1 ? -value : value;
        return value >= 0 && signed >= least && signed <= most ? signed : Scaled(cell, name, 1, least, most);
    }

    /// <summary>
    /// The first cell, in seconds after midnight, as nanoseconds. Further decimals come from floating point, and are rounded off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Nanoseconds()
    {
        const long Second = 1_000_000_000;
        ReadOnlySpan<long> scales = [Second, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
        ReadOnlySpan<char> text = file[_index];
        int point = text.IndexOf('.'),
            decimals = text.Length - point - 1;
        return
            point is > 0 and <= 6
            && decimals <= 9
            && Digits(text[..point]) is >= 0 and long seconds
            && Digits(text[(point + 1)..]) is >= 0 and long fraction
            ? (seconds * Second) + (fraction * scales[decimals])
            : Scaled(0, "time", Second, 0, 1_000_000 * Second);
    }

    public void Dispose() => file.Dispose();

    /// <summary>The value of up to eighteen digits, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(ReadOnlySpan<char> text)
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
        ReadOnlySpan<char> text = file[_index + cell];
        if (!decimal.TryParse(file.Number(_index + cell), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            throw text is "" or "-" && file.EndsInLine
                ? CutOff($"the {name} is missing")
                : file.Fault($"the {name} is {Words.Quote(text)}, which is not a number. Correct it, or fetch the file again.");
        }

        return value >= least / scale && value <= most / scale && (scale > 1 || decimal.IsInteger(value))
            ? (long)Math.Round(value * scale)
            : throw file.Fault(
                $"the {name} is {Words.Quote(text)}, "
                    + $"where LOBSTER has a {(scale > 1 ? "" : "whole ")}number from {Words.Count(least / scale)} to "
                    + $"{Words.Count(most / scale)}. "
                    + "Correct it, or fetch the file again."
            );
    }

    private bool SkipHeader()
    {
        for (int lines = 0; lines < 5 && file.Cells() is var cells && IsHeader(cells); lines++)
        {
            _index = cells is ["", _, ..] ? 1 : 0;
            reading.Note($"{file.Path}: the header was passed over, and the columns were taken in LOBSTER's order.");
            if (!file.MoveNext())
            {
                return false;
            }
        }

        _width = file.Count;
        return true;
    }

    /// <summary>A header has no numbers, or only those that a data frame gives to columns without names.</summary>
    private static bool IsHeader(string[] cells) =>
        !cells.Any(cell => NumberText.TryParse(cell, out _))
        || (cells.Length >= 4 && cells.SkipWhile(cell => cell.Length == 0).Index().All(cell => cell.Item == Words.Exact(cell.Index)));

    /// <summary>A message's seventh cell is not used, so it may come and go.</summary>
    private void CheckWidth()
    {
        (int cells, int wanted) = (file.Count - _index, Math.Max(fewestCells, Width));
        if (fewestCells == 6 && cells >= fewestCells && cells <= Math.Max(7, Width))
        {
            return;
        }

        string problem = $"the row {Words.Quote(file.Raw)} has {Words.Count(cells, "cell")}, and should have {Words.Count(wanted)}";
        (InputException cutOff, InputException damaged) = (CutOff(problem), file.Fault($"{problem}. Correct it, or fetch the file again."));
        throw cells < wanted && !file.MoveNext() ? cutOff : damaged;
    }

    public InputException CutOff(string sign) =>
        file.Fault($"the last line is cut off: {sign}. Fetch the file again, or remove this row from both files.");
}
