using Hawkline.Data.OrderBooks;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>A column of a table, whose complaints point at the line in the file.</summary>
internal sealed class TableColumn(string name, Cells cells, RowLines lines) : Column(name, cells.Count)
{
    public override double NumberAt(int row) =>
        cells.NumberAt(row) is var value && !double.IsNaN(value) ? value : throw NotANumber("", row);

    public override string TextAt(int row) => cells.TextAt(row);

    internal override string Place(string series, int row) => lines.Place(row);

    private protected override Labels ToLabels() =>
        cells.AreLabels
            ? cells.ToLabels(names => BookColumns.KnownLabels(Name, names))
            : throw new InputException(
                $"{lines.Place(0)}: column {Words.Quote(Name)} is used as labels, "
                    + $"but has more than {Words.Count(Labels.Most)} different values. Group them, or use it as a number."
            );
}
