using System.Runtime.CompilerServices;
using Hawkline.Data.Rows;
using Hawkline.Events.Columns;

namespace Hawkline.Data.Tables;

/// <summary>
/// One column's cells as they are read. A table does not say which columns are labels and which are numbers,
/// so cells are kept as codes while they are few enough to be labels, and as numbers from then on.
/// </summary>
/// <param name="expectedRows">How many cells are likely to come, or 0.</param>
internal sealed class Cells(int expectedRows)
{
    /// <summary>A whole number with more digits than this may be an identifier, which a double would change.</summary>
    private const int SureDigits = 15;

    /// <summary>More labels than this are likely to be numbers, and are put in order only if they are used as labels.</summary>
    private const int FewLabels = 100;

    private readonly LabelCodes _labels = new();
    private readonly ChunkedList<short> _codes = new(expectedRows);
    private ChunkedList<double>? _numbers;
    private double[]? _numbersAhead;

    /// <summary>If it is never read into, it gives the first label again.</summary>
    private readonly short[] _codesAhead = new short[PlainRun.Most];

    /// <summary>The cells after the codes ran out that a double does not hold, by row: words, and long identifiers.</summary>
    private Dictionary<int, string>? _texts;

    public int Count => _codes.Count + (_numbers?.Count ?? 0);

    /// <summary>False, and the label is not added, if the labels have run out.</summary>
    /// <param name="label">The label.</param>
    /// <param name="isAsWritten">Whether it stands in the file as just this text.</param>
    public bool TryAddLabel(ReadOnlySpan<char> label, bool isAsWritten)
    {
        if (!_labels.TryCode(label, isAsWritten, out short code))
        {
            return false;
        }

        _codes.Add(code);
        return true;
    }

    /// <summary>Adds a cell of the reader's current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RowReader file, int index)
    {
        if (_numbers is null)
        {
            ReadOnlySpan<char> label = file.Value(index);
            if (TryAddLabel(label, file.IsWritten(index, label)))
            {
                return;
            }

            _numbers = new ChunkedList<double>(Math.Max(0, expectedRows - Count));
        }

        _numbers.Add(file.TryPlain(index, out PlainNumber number) && TryValue(number, out double value) ? value : Keep(file.Value(index)));
    }

    /// <summary>Reads a column of the run up to the first cell that needs <see cref="Add"/>, and returns how many. It adds none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadAhead(in PlainRun run, int column, int lines)
    {
        if (_numbers is null)
        {
            return _labels.Read(run, column, _codesAhead.AsSpan(0, lines));
        }

        (double[] values, bool isPoint) = (_numbersAhead ??= new double[PlainRun.Most], run.IsPoint(column));
        for (int line = 0; line < lines; line++)
        {
            ReadOnlySpan<char> cell = run[line, column];
            double value = double.NaN;
            if (
                !cell.IsEmpty
                && !(PlainNumber.TryParse(cell, out PlainNumber number) && (isPoint || !number.HasPoint) && TryValue(number, out value))
            )
            {
                return line;
            }

            values[line] = value;
        }

        return lines;
    }

    /// <summary>Adds the first of the cells that were read ahead.</summary>
    public void AddAhead(int lines)
    {
        if (_numbers is null)
        {
            _codes.AddRange(_codesAhead.AsSpan(0, lines));
        }
        else
        {
            _numbers.AddRange(_numbersAhead.AsSpan(0, lines));
        }
    }

    /// <summary>Ends the reading. Labels take the order that <paramref name="known"/> gives their names, or else are sorted.</summary>
    public TableColumn ToColumn(string name, RowLines lines, Func<IReadOnlyList<string>, IReadOnlyList<string>?> known)
    {
        IReadOnlyList<string> Order(IReadOnlyList<string> names) => known(names) ?? Labels.Sorted(names);
        (IReadOnlyList<string> names, short[] codes) = (_labels.Names, _codes.ToArray());
        if (_numbers is null && names.Count <= FewLabels)
        {
            List<string> ordered = [.. Order(names)];
            Recode(codes, [.. names.Select(label => ordered.IndexOf(label))]);
            names = ordered;
        }

        return new TableColumn(name, new Labels(names, codes), _numbers, _texts, lines, Order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryValue(in PlainNumber number, out double value) =>
        number.TryToDouble(0, 0, out value) && (number.HasPoint || number.Length <= SureDigits);

    /// <summary>In place, since a copy would stay in the peak of memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Recode(short[] codes, int[] places)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = codes[row] == Labels.Blank ? Labels.Blank : (short)places[codes[row]];
        }
    }

    /// <summary>The number in a cell that is not plain. Its text is kept too, if the number does not give it back.</summary>
    private double Keep(ReadOnlySpan<char> cell)
    {
        double value = TableColumn.NumberIn(cell);
        if (!cell.IsEmpty && (double.IsNaN(value) || (cell.Length > SureDigits && !cell.ContainsAnyExceptInRange('0', '9'))))
        {
            (_texts ??= [])[Count] = cell.ToString();
        }

        return value;
    }
}
