using Hawkline.Events;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// Records a timeline's integrals and intensities by the rows of one episode. Each observation interval has a step for every later time at
/// which there are rows, and a last one to its end. Rows at its very start have a step, of length zero, only if the target has an event
/// there.
/// </summary>
internal sealed class RowRecorder(EventSeries series, double[] integrals, double[] intensities)
{
    private int _interval = -1,
        _row;

    private Interval Interval => series.Intervals[_interval];

    /// <summary>If the segment is the first of an observation interval, the row in force there. Then call <see cref="Open"/>.</summary>
    public int? Opening(Segment segment) =>
        _interval + 1 < series.Intervals.Length && series.Intervals[_interval + 1] is var next && next.From == segment.From
            ? Math.Max(0, next.FirstRow - 1)
            : null;

    /// <summary>Starts the next interval, with the intensity at its start.</summary>
    public void Open(double intensity)
    {
        _row = series.Intervals[++_interval].FirstRow;
        Fill(Interval.From, intensity);
    }

    public void Step(double length, double integral, double intensity)
    {
        if (length > 0 && _row < Interval.EndRow)
        {
            integrals[_row] = integral;
            Fill(series.Times[_row], intensity);
        }
    }

    private void Fill(double time, double intensity)
    {
        for (; _row < Interval.EndRow && series.Times[_row] == time; _row++)
        {
            intensities[_row] = intensity;
        }
    }
}
