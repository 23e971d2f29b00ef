namespace Hawkline.Reports.Charts;

/// <summary>One series of a chart, in columns. A column that its kind does not use is empty.</summary>
internal sealed record Mark(MarkKind Kind, string Name, Ink Ink, double[] X, double[] Y)
{
    /// <summary>The right edges of a histogram's bins.</summary>
    public double[] XEnd { get; init; } = [];

    public double[] Low { get; init; } = [];

    public double[] High { get; init; } = [];

    public double[] LowerQuartile { get; init; } = [];

    public double[] UpperQuartile { get; init; } = [];

    /// <summary>A guide for the eye, with no numbers of its own.</summary>
    public bool IsReference => Kind is MarkKind.Level or MarkKind.Upright or MarkKind.Diagonal;

    public Mark Rows(IReadOnlyList<int> rows)
    {
        double[] Pick(double[] column) => column.Length == 0 ? [] : [.. rows.Select(row => column[row])];
        return this with
        {
            X = Pick(X),
            Y = Pick(Y),
            XEnd = Pick(XEnd),
            Low = Pick(Low),
            High = Pick(High),
            LowerQuartile = Pick(LowerQuartile),
            UpperQuartile = Pick(UpperQuartile),
        };
    }
}

/// <summary>The ways to draw numbers. See the methods of <see cref="Chart"/>.</summary>
internal enum MarkKind
{
    Line,
    Steps,
    Points,
    Band,
    ErrorBars,
    Bars,
    Histogram,
    Boxes,
    Rug,
    Level,
    Upright,
    Diagonal,
}
