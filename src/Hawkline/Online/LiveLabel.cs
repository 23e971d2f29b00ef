using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Online;

/// <summary>Finds which of a model's labels a live column, or a product of columns, has now. It makes no text to do so.</summary>
internal sealed class LiveLabel
{
    private readonly string _column;
    private readonly IReadOnlyList<string> _labels;
    private readonly (Column Column, NameIndex Names, double[] Numbers)[] _parts;

    /// <summary>The label for each combination of the parts' labels, or −1.</summary>
    private readonly int[] _places;

    /// <summary>The label that an empty cell keeps, or −1 where one is an error.</summary>
    private int _inForce;

    /// <param name="live">The live row.</param>
    /// <param name="column">The column, or the product.</param>
    /// <param name="labels">The model's labels.</param>
    /// <param name="holds">Whether a label stays in force until the next, as a state does and a mark does not.</param>
    public LiveLabel(EventSeries live, string column, IEnumerable<string> labels, bool holds = true)
    {
        (_column, _labels, _inForce) = (column, [.. labels], holds ? 0 : -1);
        string[] columns = live.TryGetColumn(column, out _) ? [column] : ColumnExpression.Parts(column);
        string[][] split = [.. _labels.Select(label => columns.Length == 1 ? [label] : label.Split(ProductColumn.Sign))];
        _parts =
        [
            .. columns.Select(
                (name, part) =>
                {
                    var names = new NameIndex(split.Where(each => each.Length == columns.Length).Select(each => each[part]).Distinct());
                    double[] numbers = [.. names.Names.Select(text => Words.TryNumber(text, out double number) ? number : double.NaN)];
                    return (live.GetColumn(name), names, numbers);
                }
            ),
        ];
        _places = [.. Enumerable.Repeat(-1, _parts.Aggregate(1, (count, part) => checked(count * part.Names.Names.Count)))];
        foreach ((int place, string[] label) in split.Index().Where(each => each.Item.Length == columns.Length))
        {
            _places[_parts.Zip(label).Aggregate(0, (code, each) => (code * each.First.Numbers.Length) + each.First.Names.Of(each.Second))] =
                place;
        }
    }

    /// <exception cref="InputException">The model lacks the label.</exception>
    public int Place()
    {
        int code = 0;
        foreach ((Column column, NameIndex names, double[] numbers) in _parts)
        {
            int at = column is { IsNumeric: true } or LiveCell { Number: not double.NaN }
                ? Array.IndexOf(numbers, column.NumberAt(0))
                : names.Of(column.TextAt(0));
            if (at < 0 && _inForce >= 0 && column.IsBlank(0))
            {
                return _inForce;
            }

            code = at >= 0 ? (code * numbers.Length) + at : throw Unknown();
        }

        int place = _places[code] >= 0 ? _places[code] : throw Unknown();
        _inForce = _inForce < 0 ? -1 : place;
        return place;
    }

    private InputException Unknown() =>
        new(
            $"Column {Words.Quote(_column)} has the label "
                + $"{Words.Quote(string.Join(ProductColumn.Sign, _parts.Select(part => part.Column.TextAt(0))))}, which the model lacks. "
                + $"It has {Words.List(_labels)}; fit it on data that holds every label."
        );
}
