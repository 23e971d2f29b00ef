namespace Hawkline.Events.Columns;

/// <summary>
/// Reads names such as <c>log(spread)*abs(imbalance)</c>, which stand for functions and products of other columns. A series that has a
/// column of exactly that name uses its own.
/// </summary>
internal static class ColumnExpression
{
    /// <summary>The pieces between the signs <c>*</c> outside brackets: the name alone, unless it is a product.</summary>
    public static string[] Parts(string name)
    {
        List<string> parts = [];
        int from = 0;
        for (int at = 0, depth = 0; at < name.Length; at++)
        {
            depth = Math.Max(0, depth + (name[at] == '(' ? 1 : 0) - (name[at] == ')' ? 1 : 0));
            if (depth == 0 && name[at] == ProductColumn.Sign)
            {
                parts.Add(name[from..at]);
                from = at + 1;
            }
        }

        return [.. parts, name[from..]];
    }

    /// <summary>The parts of a product, or the argument of a function. None for any other name.</summary>
    public static string[] Operands(string name) =>
        Parts(name) is [_, _, ..] parts ? parts
        : FunctionOf(name) is { } function && name[(function.Name.Length + 1)..^1].Trim() is [_, ..] argument ? [argument]
        : [];

    /// <summary>The columns from which a name is computed: itself, unless it is a function or a product.</summary>
    /// <param name="name">The name.</param>
    /// <param name="exists">Whether a name is that of a column already, and so is not taken apart.</param>
    public static IEnumerable<string> Inputs(string name, Func<string, bool> exists) =>
        !exists(name) && Operands(name) is [_, ..] operands ? operands.SelectMany(operand => Inputs(operand, exists)) : [name];

    /// <summary>The same where no such name is that of a column.</summary>
    public static IEnumerable<string> Inputs(string name) => Inputs(name, _ => false);

    /// <summary>Whether it is a function, or a product that has one among its parts.</summary>
    public static bool HasFunction(string name) => Array.Exists(Parts(name), part => FunctionOf(part) is not null);

    /// <summary>The column of a function or a product, or null for any other name.</summary>
    /// <param name="name">The name.</param>
    /// <param name="operand">Finds each operand.</param>
    /// <param name="place">Where a row of a column stands, for a message.</param>
    public static Column? Build(string name, Func<string, Column> operand, Func<Column, int, InputPlace> place) =>
        Array.ConvertAll(Operands(name), each => operand(each)) switch
        {
            [] => null,
            [{ } argument] => new FunctionColumn(name, FunctionOf(name)!, argument, place),
            { } parts => new ProductColumn(name, parts, place),
        };

    /// <summary>Whether a name is that of an input, or is computed from it.</summary>
    public static bool DependsOn(string name, string input) => Inputs(name, each => each == input).Contains(input);

    /// <summary>
    /// The value of any name in a book whose inputs are at their means, but for those that are moved. Such a book may be one that never
    /// occurs, as where the mean of x is 0 under <c>log(abs(x))</c>. A function with no value there counts as 0.
    /// </summary>
    public static Func<string, double> Holding(IReadOnlyDictionary<string, double> means, params (string Column, double Value)[] moved)
    {
        double Value(string name) =>
            Array.FindIndex(moved, each => each.Column == name) is >= 0 and int at ? moved[at].Value
            : means.TryGetValue(name, out double mean) ? mean
            : Operands(name) switch
            {
                [] => throw new KeyNotFoundException($"The column {name} has no mean."),
                [{ } argument] => FunctionOf(name)!.Apply(Value(argument)) is var value && double.IsFinite(value) ? value : 0,
                { } parts => parts.Aggregate(1.0, (product, part) => product * Value(part)),
            };
        return Value;
    }

    private static ColumnFunction? FunctionOf(string name) =>
        name.EndsWith(')') && name.IndexOf('(', StringComparison.Ordinal) is > 0 and int open
            ? Array.Find(ColumnFunction.All, function => name.AsSpan(0, open).SequenceEqual(function.Name))
            : null;
}
