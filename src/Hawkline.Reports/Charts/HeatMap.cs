namespace Hawkline.Reports.Charts;

/// <summary>A labelled matrix, with its numbers in the cells where they fit. The value function takes a row and a column.</summary>
internal sealed class HeatMap(string title, Axis rows, Axis columns, string meaning, Func<int, int, double> value) : Panel(title)
{
    /// <summary>Categories, from the top down.</summary>
    public Axis Rows => rows;

    /// <summary>Categories, from left to right.</summary>
    public Axis Columns => columns;

    /// <summary>The title of the colour bar, with the unit.</summary>
    public string Meaning => meaning;

    /// <summary>NaN is drawn grey.</summary>
    public double[][] Values { get; } =
    [
        .. Enumerable
            .Range(0, rows.Labels.Count)
            .Select(row => Enumerable.Range(0, columns.Labels.Count).Select(at => value(row, at)).ToArray()),
    ];

    /// <summary>Blue below zero and red above. A matrix with a negative value is drawn so in any case.</summary>
    public bool Diverging { get; init; }

    /// <summary>The size at which the colour is fullest, for panels that share a scale. By default it is the largest size.</summary>
    public double? Limit { get; init; }

    /// <summary>A cell's text, in place of its value.</summary>
    public Func<int, int, string>? Text { get; init; }
}
