using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>A function of another column's numbers, such as <c>log(spread)</c>. Only the rows that are read need to have a value.</summary>
internal sealed class FunctionColumn(string name, ColumnFunction function, Column argument, Func<Column, int, InputPlace> place)
    : Column(name, argument.Length)
{
    private static readonly string[] Signs = ["-1", "0", "1"];

    internal override bool IsNumeric => true;

    public override double NumberAt(int row) =>
        function.Apply(argument.NumberAt(row)) is var value && double.IsFinite(value)
            ? value
            : throw InputException.At(
                place(argument, row),
                $"{Name} has no value, since {argument.Name} is {Words.Exact(argument.NumberAt(row))}. "
                    + function.Mend?.Invoke(argument.Name)
            );

    public override string TextAt(int row) => IsBlank(row) ? "" : Words.Exact(NumberAt(row));

    internal override bool IsBlank(int row) => argument.IsBlank(row);

    internal override InputPlace Locate(string series, int row) => argument.Locate(series, row);

    /// <summary>A sign has all its labels, even if the data lacks one, so that a model of it can score any day.</summary>
    private protected override Labels ToLabels() =>
        function == ColumnFunction.Sign
            ? new LabelColumn(Name, Length, Signs, row => IsBlank(row) ? Labels.Blank : 1 + (int)NumberAt(row)).Labels
            : base.ToLabels();
}

/// <summary>A function that a column's name may apply.</summary>
/// <param name="Name">The word before the bracket.</param>
/// <param name="Apply">Not finite where the function has no value.</param>
/// <param name="Mend">Given the argument's name, what to do about such a number.</param>
internal sealed record ColumnFunction(string Name, Func<double, double> Apply, Func<string, string>? Mend = null)
{
    public static readonly ColumnFunction Sign = new("sign", number => Math.Sign(number));

    public static readonly ColumnFunction[] All =
    [
        new("log", Math.Log, x => $"It needs numbers above 0. Use log1p({x}) if there are zeros, or log1p(abs({x})) for either sign."),
        new("log1p", Log1P, x => $"It needs numbers above -1. Use log1p(abs({x})), times sign({x}) to keep the sign."),
        new("abs", Math.Abs),
        new("sqrt", Math.Sqrt, x => $"It needs numbers of 0 or more. Use sqrt(abs({x})), times sign({x}) to keep the sign."),
        Sign,
    ];

    /// <summary>The framework's own takes log(1 + x), which loses a small x.</summary>
    private static double Log1P(double x) => 1 + x is not 1 and double sum ? Math.Log(sum) * (x / (sum - 1)) : x;
}
