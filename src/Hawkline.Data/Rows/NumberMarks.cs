using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>
/// Settles what commas and points mean in one file's numbers. Most numbers show it. For <c>1,234</c> and <c>1.234</c>, the option
/// decides, then the other numbers of the column, then those at the head of the file, then the separator.
/// </summary>
internal sealed class NumberMarks(RowReader file, Reading reading)
{
    /// <summary>For each column, its decimal mark and the line that settled it.</summary>
    private (char Mark, int Line)[] _columns = [];

    private char? _ofHead;
    private bool _toldComma,
        _toldGroups;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell, int column) =>
        cell.IsEmpty || char.IsAsciiLetter(cell[0]) || IsPlain(cell, IsPoint(column) ? 1 : 0) ? cell : Rewritten(cell, column);

    /// <summary>Whether the column's decimal mark is known to be the point.</summary>
    public bool IsPoint(int column) => column < _columns.Length && _columns[column].Mark == '.';

    /// <summary>Cells are short, so one plain loop beats the framework's searches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(ReadOnlySpan<char> cell, int mostPoints)
    {
        foreach (char sign in cell)
        {
            if (!char.IsAsciiDigit(sign) && (sign == '.' ? --mostPoints < 0 : sign is not ('-' or '+' or 'e' or 'E')))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The only decimal mark with which the cell is a number, or NUL.</summary>
    private static char MarkOf(string? point, string? comma) =>
        point is null == comma is null ? '\0'
        : point is null ? ','
        : '.';

    private static char MarkOf(IEnumerable<string> cells) =>
        cells
            .Select(cell => MarkOf(NumberText.Plain(cell, '.'), NumberText.Plain(cell, ',')))
            .Where(mark => mark != '\0')
            .Distinct()
            .ToList()
            is [char only]
            ? only
            : '\0';

    private ReadOnlySpan<char> Rewritten(ReadOnlySpan<char> cell, int column)
    {
        (string? point, string? comma) = (NumberText.Plain(cell, '.'), NumberText.Plain(cell, ','));
        if (point == comma)
        {
            return point ?? cell;
        }

        if (column >= _columns.Length)
        {
            Array.Resize(ref _columns, column + 1);
        }

        ref (char Mark, int Line) known = ref _columns[column];
        char mark =
            MarkOf(point, comma) is not '\0' and char shown ? shown
            : known.Mark != '\0' ? known.Mark
            : Guess(cell, column);
        known = known.Mark == '\0' ? (mark, file.Line) : known;
        if (mark != known.Mark)
        {
            throw file.Fault(
                $"{Words.Quote(cell)} has a decimal {(mark == ',' ? "comma" : "point")}, and line {Words.Count(known.Line)} of its column "
                    + $"was read with the other mark. Use one mark in all numbers, and give {OptionName.DecimalMark.With("point")} or "
                    + $"{OptionName.DecimalMark.With("comma")}."
            );
        }

        Tell(ref _toldComma, mark == ',' && cell.Contains(','), "commas in numbers were read as decimal marks.");
        Tell(ref _toldGroups, mark == ',' && cell.Contains('.'), "points in numbers were read as grouping thousands.");
        Tell(ref _toldGroups, mark == '.' && cell.Contains(','), "commas in numbers were read as grouping thousands.");
        return mark == '.' ? point : comma;
    }

    private char Guess(ReadOnlySpan<char> cell, int column)
    {
        char mark = reading.Options.DecimalMark is { } given
            ? (given == DecimalMark.Comma ? ',' : '.')
            : MarkOf(file.Sample.Rows.Where(row => column < row.Length).Select(row => row[column]));
        mark = mark != '\0' ? mark : _ofHead ??= MarkOf(file.Sample.Rows.SelectMany(row => row));
        return mark != '\0' ? mark
            : !cell.Contains(',') ? '.'
            : file.Sample.Separator == ';' ? ','
            : throw file.Fault(
                $"{Words.Quote(cell)} may group thousands or have a decimal comma. Give {OptionName.DecimalMark.With("point")} or "
                    + $"{OptionName.DecimalMark.With("comma")}."
            );
    }

    private void Tell(ref bool told, bool applies, string note)
    {
        if (applies && !told)
        {
            told = true;
            reading.Note($"{file.Path}: {note}");
        }
    }
}
