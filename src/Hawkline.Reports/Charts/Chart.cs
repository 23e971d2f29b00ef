using Hawkline.Summaries;

namespace Hawkline.Reports.Charts;

/// <summary>
/// Marks on two axes. A mark's name goes in the legend unless it is empty, and marks of one name share a colour. NaN leaves a gap. Long
/// series are thinned when they are drawn.
/// </summary>
internal sealed class Chart(string title, Axis across, Axis up) : Panel(title)
{
    private readonly List<Mark> _marks = [];

    public Axis X => across;

    public Axis Y => up;

    /// <summary>Draws x down the side and y along the bottom, which suits many or long categories.</summary>
    public bool Sideways { get; init; }

    public IReadOnlyList<Mark> Marks => _marks;

    public Chart Line(string name, IEnumerable<double> x, IEnumerable<double> y, Ink? ink = null) =>
        Add(new Mark(MarkKind.Line, name, ink ?? Ink.Auto, [.. x], [.. y]));

    /// <summary>Each y holds from its x to the next. There may be one more x than y, to end the last step.</summary>
    public Chart Steps(string name, IEnumerable<double> x, IEnumerable<double> y, Ink? ink = null)
    {
        (double[] edges, double[] levels) = ([.. x], [.. y]);
        bool closed = levels.Length > 0 && edges.Length == levels.Length + 1;
        return Add(new Mark(MarkKind.Steps, name, ink ?? Ink.Auto, edges, closed ? [.. levels, levels[^1]] : levels));
    }

    public Chart Points(string name, IEnumerable<double> x, IEnumerable<double> y, Ink? ink = null) =>
        Add(new Mark(MarkKind.Points, name, ink ?? Ink.Auto, [.. x], [.. y]));

    /// <summary>A line, which also shows its points where they are few.</summary>
    public Chart Trace(string name, double[] x, double[] y, Ink? ink = null) =>
        x.Length <= 8 ? Line(name, x, y, ink).Points(name, x, y, ink) : Line(name, x, y, ink);

    public Chart Band(string name, IEnumerable<double> x, IEnumerable<double> low, IEnumerable<double> high, Ink? ink = null) =>
        Add(new Mark(MarkKind.Band, name, ink ?? Ink.Auto, [.. x], []) { Low = [.. low], High = [.. high] });

    /// <summary>Points with intervals. On a category axis, several series stand side by side.</summary>
    public Chart ErrorBars(
        string name,
        IEnumerable<double> x,
        IEnumerable<double> y,
        IEnumerable<double> low,
        IEnumerable<double> high,
        Ink? ink = null
    ) => Add(new Mark(MarkKind.ErrorBars, name, ink ?? Ink.Auto, [.. x], [.. y]) { Low = [.. low], High = [.. high] });

    /// <summary>One bar for each category. Several series stand side by side.</summary>
    public Chart Bars(string name, IEnumerable<double> values, Ink? ink = null)
    {
        double[] heights = [.. values];
        return Add(new Mark(MarkKind.Bars, name, ink ?? Ink.Auto, Positions(heights.Length), heights));
    }

    /// <summary>There is one more edge than heights.</summary>
    public Chart Histogram(string name, IEnumerable<double> edges, IEnumerable<double> heights, Ink? ink = null)
    {
        double[] all = [.. edges];
        return Add(new Mark(MarkKind.Histogram, name, ink ?? Ink.Auto, [.. all.SkipLast(1)], [.. heights]) { XEnd = [.. all.Skip(1)] });
    }

    /// <summary>One box for each category's sample: the median, the quartiles, and whiskers to the 5th and 95th percentiles.</summary>
    public Chart Boxes(string name, IEnumerable<IEnumerable<double>> samples, Ink? ink = null)
    {
        double[][] all = [.. samples.Select(sample => sample.ToArray())];
        double[] At(double level) => Array.ConvertAll(all, sample => Daily.Quantile(sample, level));
        return Add(
            new Mark(MarkKind.Boxes, name, ink ?? Ink.Auto, Positions(all.Length), At(0.5))
            {
                Low = At(0.05),
                LowerQuartile = At(0.25),
                UpperQuartile = At(0.75),
                High = At(0.95),
            }
        );
    }

    /// <summary>Short ticks along the bottom, such as the times of events.</summary>
    public Chart Rug(string name, IEnumerable<double> x, Ink? ink = null) => Add(new Mark(MarkKind.Rug, name, ink ?? Ink.Auto, [.. x], []));

    /// <summary>A dashed reference line at a value of y.</summary>
    public Chart Level(double y, string name = "") => Add(new Mark(MarkKind.Level, name, Ink.Grey with { Dashed = true }, [], [y]));

    /// <summary>A dashed reference line at a value of x.</summary>
    public Chart Upright(double x, string name = "") => Add(new Mark(MarkKind.Upright, name, Ink.Grey with { Dashed = true }, [x], []));

    /// <summary>The dashed reference line y = x.</summary>
    public Chart Diagonal(string name = "") => Add(new Mark(MarkKind.Diagonal, name, Ink.Grey with { Dashed = true }, [], []));

    /// <summary>0, 1, 2 and so on: the places of categories.</summary>
    public static double[] Positions(int count) => [.. Enumerable.Range(0, count).Select(at => (double)at)];

    private Chart Add(Mark mark)
    {
        if (
            !mark.IsReference
            && ((double[][])[mark.Y, mark.Low, mark.High]).Any(column => column.Length > 0 && column.Length != mark.X.Length)
        )
        {
            throw new ArgumentException($"The columns of the series '{mark.Name}' in '{Title}' differ in length.", nameof(mark));
        }

        _marks.Add(mark);
        return this;
    }
}
