namespace Hawkline.Events.Columns;

/// <summary>Some rows of another column, in any order.</summary>
internal sealed class PickedColumn(Column source, int length, Func<int, int> rowAt) : Column(source.Name, length)
{
    public override double NumberAt(int row) => source.NumberAt(rowAt(row));

    public override string TextAt(int row) => source.TextAt(rowAt(row));

    internal override InputPlace Locate(string series, int row) => source.Locate(series, rowAt(row));

    private protected override Labels ToLabels()
    {
        short[] codes = new short[Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = source.Labels.Codes[rowAt(row)];
        }

        return new Labels(source.Labels.Names, codes);
    }
}
