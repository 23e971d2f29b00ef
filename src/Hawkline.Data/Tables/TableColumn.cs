using System.Runtime.CompilerServices;
using Hawkline.Data.Rows;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>A column of a table, whose complaints point at the line in the file.</summary>
/// <param name="name">Its name.</param>
/// <param name="coded">Its first rows, or all, as labels.</param>
/// <param name="numbers">The rows after the labels ran out, with NaN for a cell that is no number.</param>
/// <param name="texts">The texts of those rows that the numbers do not give, unless they are empty.</param>
/// <param name="lines">Where the rows stand.</param>
/// <param name="order">Puts the labels' names in order.</param>
internal sealed class TableColumn(
    string name,
    Labels coded,
    ChunkedList<double>? numbers,
    Dictionary<int, string>? texts,
    RowLines lines,
    Func<IReadOnlyList<string>, IReadOnlyList<string>> order
) : Column(name, coded.Codes.Length + (numbers?.Count ?? 0))
{
    private readonly short[] _codes = coded.Codes;
    private readonly string[] _names = [.. coded.Names];
    private readonly double[] _values = ValuesOf(coded.Names);

    /// <summary>The cell as a number, or NaN.</summary>
    public static double NumberIn(ReadOnlySpan<char> cell) =>
        PlainNumber.TryParse(cell, out PlainNumber number) && number.TryToDouble(0, 0, out double value) ? value
        : NumberText.TryParse(cell, out value) ? value
        : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double NumberAt(int row) => ValueAt(row) is var value && !double.IsNaN(value) ? value : throw NotANumber("", row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string TextAt(int row) =>
        row >= _codes.Length ? LaterText(row)
        : _codes[row] == Labels.Blank ? ""
        : _names[_codes[row]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void NumbersAt(ReadOnlySpan<int> rows, Span<double> values)
    {
        for (int at = 0; at < rows.Length; at++)
        {
            values[at] = ValueAt(rows[at]) is var value && !double.IsNaN(value) ? value : throw NotANumber("", rows[at]);
        }
    }

    internal override InputPlace Locate(string series, int row) => lines.Place(row);

    private protected override Labels ToLabels() =>
        numbers is null
            ? new Labels(_names, _codes).InOrder(order(_names))
            : throw InputException.At(
                lines.Place(0),
                $"column {Words.Quote(Name)} is used as labels, "
                    + $"but has more than {Words.Count(Labels.Most)} different values. Group them, or use it as a number."
            );

    private string LaterText(int row) => texts?.GetValueOrDefault(row) ?? (double.IsNaN(ValueAt(row)) ? "" : Words.Exact(ValueAt(row)));

    private static double[] ValuesOf(IReadOnlyList<string> names)
    {
        double[] values = new double[names.Count];
        for (int code = 0; code < values.Length; code++)
        {
            values[code] = NumberIn(names[code]);
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueAt(int row) =>
        row >= _codes.Length ? numbers![row - _codes.Length]
        : _codes[row] == Labels.Blank ? double.NaN
        : _values[_codes[row]];
}
