namespace Hawkline.Events.Columns;

/// <summary>Labels from a known list, worked out when they are read.</summary>
internal sealed class LabelColumn(string name, int length, IReadOnlyList<string> names, Func<int, int> codeAt) : Column(name, length)
{
    public LabelColumn(string name, Labels labels)
        : this(name, labels.Codes.Length, labels.Names, row => labels.Codes[row]) { }

    public override string TextAt(int row) => codeAt(row) is >= 0 and int code ? names[code] : "";

    private protected override Labels ToLabels()
    {
        short[] codes = new short[Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = (short)codeAt(row);
        }

        return new Labels(names, codes);
    }
}
