using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.History;

/// <summary>A series' rows as a history factor takes them. An instance belongs to one thread.</summary>
internal sealed class HistoryRows
{
    private readonly short[] _kinds;
    private readonly (Column Source, short[]? Labels)[] _columns;
    private readonly double[] _values;

    /// <exception cref="InputException">A column is missing, a label is not known, or an event has no kind.</exception>
    public HistoryRows(HistoryInputs inputs, EventSeries series)
    {
        _kinds = inputs.KindColumn is { } name
            ? KindsIn(series, name, inputs.Kinds)
            : Episodes.WithTypes(series, inputs.Kinds).Codes.ToArray();
        _columns =
        [
            .. inputs.Columns.Select(column =>
                (
                    series.GetColumn(column.Name),
                    column.Labels is null || series.Rows == 0 ? null : Episodes.LabelCodes(series, column.Name, column.Labels)
                )
            ),
        ];
        _values = new double[_columns.Length];
    }

    /// <summary>An index into <see cref="HistoryInputs.Kinds"/>, or −1.</summary>
    public int KindAt(int row) => _kinds[row];

    /// <summary>The columns' values, with a label as its index. The next call overwrites them.</summary>
    public ReadOnlySpan<double> ValuesAt(int row)
    {
        for (int column = 0; column < _values.Length; column++)
        {
            _values[column] = _columns[column].Labels is { } labels ? labels[row] : _columns[column].Source.NumberAt(row);
        }

        return _values;
    }

    private static short[] KindsIn(EventSeries series, string name, IReadOnlyList<string> kinds)
    {
        Column column = series.GetColumn(name);
        short[] codes = column.Labels.Recode(kinds, Unknown);
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] == Labels.Blank && series.Codes[row] != EventSeries.NoType)
            {
                throw Unknown(row);
            }
        }

        return codes;

        InputException Unknown(int row) =>
            InputException.At(
                column.Locate(series.Name, row),
                $"column {Words.Quote(name)} holds {Words.Quote(column.TextAt(row))}, which is no kind of "
                    + $"the model's history factor. Give every event one of: {Words.List(kinds)}."
            );
    }
}
