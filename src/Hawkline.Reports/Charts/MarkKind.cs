namespace Hawkline.Reports.Charts;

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
