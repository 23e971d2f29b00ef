using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>As labels, every combination of several columns' labels, written <c>neutral*2+</c>. As numbers, their product.</summary>
internal sealed class ProductColumn(string name, Column[] parts, Func<Column, int, InputPlace> place) : Column(name, parts[0].Length)
{
    public const char Sign = '*';

    public override double NumberAt(int row)
    {
        double product = 1;
        foreach (Column part in parts)
        {
            product *= part.NumberAt(row);
        }

        return double.IsFinite(product)
            ? product
            : throw InputException.At(place(this, row), $"the product {Words.Quote(Name)} overflows. Give its columns in larger units.");
    }

    public override string TextAt(int row) => IsBlank(row) ? "" : string.Join(Sign, parts.Select(part => part.TextAt(row)));

    internal override bool IsBlank(int row) => Array.Exists(parts, part => part.IsBlank(row));

    internal override InputPlace Locate(string series, int row) => parts[0].Locate(series, row);

    private protected override Labels ToLabels()
    {
        IReadOnlyList<string> names = parts[0].Labels.Names;
        short[] codes = [.. parts[0].Labels.Codes];
        foreach (Labels next in parts.Skip(1).Select(part => part.Labels))
        {
            Labels.CheckCount(names.Count * next.Names.Count, Name);
            names = [.. names.SelectMany(first => next.Names.Select(second => $"{first}{Sign}{second}"))];
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] =
                    codes[row] < 0 || next.Codes[row] < 0 ? Labels.Blank : (short)((codes[row] * next.Names.Count) + next.Codes[row]);
            }
        }

        return new Labels(names, codes);
    }
}
