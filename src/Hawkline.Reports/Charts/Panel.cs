namespace Hawkline.Reports.Charts;

/// <summary>One plot of a figure: a <see cref="Chart"/> or a <see cref="HeatMap"/>.</summary>
internal abstract class Panel(string title)
{
    /// <summary>May be empty where the figure has one panel.</summary>
    public string Title => title;
}
