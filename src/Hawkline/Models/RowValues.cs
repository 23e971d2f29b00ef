using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Models;

/// <summary>The value of a baseline or a factor while each row of a series holds.</summary>
internal readonly struct RowValues
{
    private readonly double[] _values;
    private readonly short[]? _codes;
    private readonly int _stride;

    private RowValues(double[] values, short[]? codes, int stride) => (_values, _codes, _stride) = (values, codes, stride);

    public double this[int row] => _values[_codes is null ? row * _stride : _codes[row]];

    public static RowValues Constant(double value) => new([value], codes: null, 0);

    /// <summary>Σ coefficient × column in one row.</summary>
    public static double Combine(Column[] columns, double[] coefficients, int row)
    {
        double sum = 0;
        for (int column = 0; column < columns.Length; column++)
        {
            sum += coefficients[column] * columns[column].NumberAt(row);
        }

        return sum;
    }

    /// <summary>Fills a buffer with the columns' numbers in one row, and returns it.</summary>
    public static double[] Read(Column[] columns, int row, double[] numbers)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            numbers[column] = columns[column].NumberAt(row);
        }

        return numbers;
    }

    public static RowValues ByRow(double[] values) => new(values, codes: null, 1);

    public static RowValues ByLabel(EventSeries series, string column, IReadOnlyDictionary<string, double> values) =>
        new([.. values.Values], Episodes.LabelCodes(series, column, [.. values.Keys]), 0);
}
