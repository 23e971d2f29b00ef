namespace Hawkline.Events.Columns;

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
