namespace Hawkline.Reports.Charts;

/// <summary>How an axis is spaced and labelled. See the factories of <see cref="Axis"/>.</summary>
internal enum AxisKind
{
    Linear,
    Log,
    Lag,
    Clock,
    Dates,
    Share,
    Categories,
}
