using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>A value for each row of a series. A model reads a column as numbers or as labels, whichever its part needs.</summary>
public abstract class Column
{
    private Labels? _labels;

    private protected Column(string name, int length)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
        Length = length;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Length { get; }

    /// <summary>The column read as labels.</summary>
    internal Labels Labels => _labels ??= ToLabels();

    /// <summary>Whether its values are numbers first, and text only when asked for it.</summary>
    internal virtual bool IsNumeric => false;

    /// <summary>A column of finite numbers.</summary>
    /// <exception cref="ArgumentException">A value is not finite.</exception>
    public static Column OfNumbers(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Finite(name, [.. values]);
    }

    /// <summary>A column of finite numbers, copied from a buffer.</summary>
    /// <exception cref="ArgumentException">A value is not finite.</exception>
    public static Column OfSpan(string name, ReadOnlySpan<double> values) => Finite(name, values.ToArray());

    /// <summary>A column of labels, from each row's index into their names, or −1 for none. The names keep their order.</summary>
    /// <exception cref="ArgumentException">A code is out of range, or a name is empty or repeated.</exception>
    /// <exception cref="InputException">There are more than 1,000 names.</exception>
    public static Column OfCodes(string name, ReadOnlySpan<int> codes, IReadOnlyList<string> names) =>
        new LabelColumn(name, Labels.OfCodes(codes, names, name));

    /// <summary>A column of labels, such as states.</summary>
    /// <exception cref="InputException">There are more than 1,000 different labels.</exception>
    public static Column OfLabels(string name, IEnumerable<string> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new LabelColumn(name, Labels.Of([.. values], name));
    }

    /// <summary>The row's value as a number.</summary>
    /// <exception cref="InputException">The value is not a number.</exception>
    public virtual double NumberAt(int row) => Words.TryNumber(TextAt(row), out double value) ? value : throw NotANumber("the series", row);

    /// <summary>The row's value as text.</summary>
    public abstract string TextAt(int row);

    /// <summary>Several rows' values as numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal virtual void NumbersAt(ReadOnlySpan<int> rows, Span<double> values)
    {
        for (int at = 0; at < rows.Length; at++)
        {
            values[at] = NumberAt(rows[at]);
        }
    }

    /// <summary>
    /// Judges by the first rows, so that a column of numbers with a gap or a slip is used, and gets its message. Null if they are empty.
    /// </summary>
    internal bool? LooksNumeric()
    {
        string[] sample = [.. Enumerable.Range(0, Math.Min(Length, 64)).Select(TextAt).Where(text => text.Length > 0)];
        return this is LabelColumn ? false
            : sample.Length == 0 ? null
            : sample.Count(text => Words.TryNumber(text, out _)) > 0.9 * sample.Length;
    }

    internal virtual bool IsBlank(int row) => !IsNumeric && TextAt(row).Length == 0;

    /// <summary>Where the row stands, for a message.</summary>
    internal virtual InputPlace Locate(string series, int row) => new($"{series}, row {Words.Count(row + 1)}", series);

    private protected InputException NotANumber(string series, int row) =>
        InputException.At(
            Locate(series, row),
            TextAt(row) is { Length: > 0 } text
                ? $"column {Words.Quote(Name)} is used as a number, but holds {Words.Quote(text)}. "
                    + "Correct the value, or use the column as labels."
                : $"column {Words.Quote(Name)} is used as a number, but is empty. Give every row a value."
        );

    private protected virtual Labels ToLabels() => Labels.Of(Length, TextAt, Name);

    private static NumberColumn Finite(string name, double[] values) =>
        Array.TrueForAll(values, double.IsFinite)
            ? new NumberColumn(name, values.Length, row => values[row])
            : throw new ArgumentException($"Every value of column {Words.Quote(name)} must be finite.", nameof(values));
}
