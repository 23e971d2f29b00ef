using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>Numbers worked out when they are read, so that a column that nobody uses takes no memory.</summary>
internal sealed class NumberColumn(string name, int length, Func<int, double> valueAt) : Column(name, length)
{
    internal override bool IsNumeric => true;

    public override double NumberAt(int row) => valueAt(row);

    public override string TextAt(int row) => Words.Exact(valueAt(row));
}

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

/// <summary>
/// A code of −1 or 1. Read as labels it has both, even if the data shows only one, so that a model of it can score any day.
/// </summary>
internal sealed class SignColumn(string name, int length, Func<int, bool> isPositive) : Column(name, length)
{
    public static readonly string[] Names = ["-1", "1"];

    public override double NumberAt(int row) => isPositive(row) ? 1 : -1;

    public override string TextAt(int row) => Names[isPositive(row) ? 1 : 0];

    private protected override Labels ToLabels() => new LabelColumn(Name, Length, Names, row => isPositive(row) ? 1 : 0).Labels;
}

/// <summary>Text worked out when it is read, for a column that is empty in some rows.</summary>
internal sealed class TextColumn(string name, int length, Func<int, string> textAt) : Column(name, length)
{
    public override string TextAt(int row) => textAt(row);
}
