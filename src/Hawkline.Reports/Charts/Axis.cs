namespace Hawkline.Reports.Charts;

/// <summary>
/// One side of a chart. Its title carries the unit, as in "rate (events/s)". Its range follows the data unless it is set.
/// </summary>
internal sealed record Axis(AxisKind Kind, string Title)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public IReadOnlyList<string> Labels { get; private init; } = [];

    /// <summary>A clock's time zone. It is drawn after the title, and is no part of the heading in CSV.</summary>
    public string Zone { get; init; } = "";

    /// <summary>The title as it is drawn.</summary>
    public string FullTitle => Zone.Length > 0 ? $"{Title} ({Zone})" : Title;

    public bool IsLog => Kind is AxisKind.Log or AxisKind.Lag;

    public static Axis Linear(string title) => new(AxisKind.Linear, title);

    public static Axis FromZero(string title) => Linear(title) with { Min = 0 };

    /// <summary>Values of zero or less leave a gap.</summary>
    public static Axis Log(string title) => new(AxisKind.Log, title);

    /// <summary>Seconds on a log scale, labelled 1 µs, 1 ms, 1 s.</summary>
    public static Axis Lag(string title) => new(AxisKind.Lag, title);

    /// <summary>Seconds after midnight, labelled 09:30.</summary>
    public static Axis Clock(string title = "time of day") => new(AxisKind.Clock, title);

    /// <summary>Values are <see cref="DateOnly.DayNumber"/>s.</summary>
    public static Axis Dates(string title = "date") => new(AxisKind.Dates, title);

    /// <summary>Fractions from zero, labelled as percentages.</summary>
    public static Axis Share(string title) => new(AxisKind.Share, title) { Min = 0 };

    /// <summary>The labels stand at 0, 1, 2 and so on.</summary>
    public static Axis Categories(string title, IEnumerable<string> labels) => new(AxisKind.Categories, title) { Labels = [.. labels] };

    /// <summary>A value as a distance along the axis, or NaN if the axis has no place for it.</summary>
    public double Place(double value) =>
        !double.IsFinite(value) ? double.NaN
        : !IsLog ? value
        : value > 0 ? Math.Log10(value)
        : double.NaN;
}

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
