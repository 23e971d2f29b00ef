namespace Hawkline.Reports.Charts;

/// <summary>Panels in a grid under one legend. It is saved as NAME.svg and NAME.csv.</summary>
internal sealed record Figure(string Name, string Title, string Caption, params IReadOnlyList<Panel> Panels)
{
    /// <summary>Panels in a row. By default it follows their number.</summary>
    public int? Columns { get; init; }

    /// <summary>A chart's height in pixels, where the page is 960 wide. By default it follows the chart's width.</summary>
    public double? PanelHeight { get; init; }

    /// <summary>What the names in the legend are, such as a column.</summary>
    public string LegendTitle { get; init; } = "";

    /// <summary>All charts take one range of x.</summary>
    public bool SharedX { get; init; }

    /// <summary>All charts take one range of y.</summary>
    public bool SharedY { get; init; }
}

/// <summary>One plot of a figure: a <see cref="Chart"/> or a <see cref="HeatMap"/>.</summary>
internal abstract class Panel(string title)
{
    /// <summary>May be empty where the figure has one panel.</summary>
    public string Title => title;
}
