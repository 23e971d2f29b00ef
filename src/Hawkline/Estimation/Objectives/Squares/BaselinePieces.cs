using Hawkline.Events;
using Hawkline.Models.Baselines;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>The observed time of each episode, cut wherever a baseline changes from one of its rates to another.</summary>
internal sealed class BaselinePieces
{
    private readonly double[][] _starts;

    public BaselinePieces(EventSeries[] episodes, Baseline baseline)
    {
        Episodes = episodes;
        Labels = baseline is StateBaseline || (baseline as MovingBaseline)?.StepAt(0) is not null ? baseline.ParameterValues.Count : 1;
        Origins = Array.ConvertAll(episodes, episode => (double)episode.Origin);
        Of = Array.ConvertAll(episodes, episode => baseline switch
            {
                MovingBaseline steps when steps.StepAt(0) is not null => [
                    .. episode.Intervals.SelectMany(interval => Cut(episode, interval, steps)),
                ],
                StateBaseline state => ByLabel(episode, Events.Episodes.LabelCodes(episode, state.Column, state.ParameterNames)),
                _ => Array.ConvertAll(episode.Intervals, interval => (interval, 0)),
            });
        _starts = Array.ConvertAll(Of, pieces => Array.ConvertAll(pieces, piece => piece.Span.From));
        Durations = new double[Labels];
        foreach ((Interval span, int label) in Of.SelectMany(pieces => pieces))
        {
            Durations[label] += span.To - span.From;
        }

        Middle = (double)(Window.Around(episodes).From + Window.Around(episodes).To) / 2;
    }

    public EventSeries[] Episodes { get; }

    /// <summary>The number of rates, which is 1 for a smooth baseline.</summary>
    public int Labels { get; }

    /// <summary>For each episode, its pieces in time order. No timestamp's rows are split between two.</summary>
    public (Interval Span, int Label)[][] Of { get; }

    /// <summary>The observed time under each label.</summary>
    public double[] Durations { get; }

    public double[] Origins { get; }

    /// <summary>The middle of all the windows, on the clock.</summary>
    public double Middle { get; }

    /// <summary>The last piece that starts before the time, or else the first.</summary>
    public int IndexAt(int episode, double time) =>
        _starts[episode].AsSpan().BinarySearch(time) is var at && at >= 0 ? Math.Max(0, at - 1) : Math.Max(0, ~at - 1);

    /// <summary>The piece in which a row of the window lies.</summary>
    public int IndexOf(int episode, double time, int row)
    {
        int index = IndexAt(episode, time);
        while (row >= Of[episode][index].Span.EndRow)
        {
            index++;
        }

        return index;
    }

    private static IEnumerable<(Interval, int)> Cut(EventSeries episode, Interval interval, MovingBaseline steps)
    {
        (double origin, double start) = ((double)episode.Origin, (double)episode.Origin + interval.From);
        double end = origin + interval.To;
        foreach (double edge in steps.Breaks(start, end))
        {
            double at = Math.Clamp(edge - origin, interval.From, interval.To);
            int row = Math.Clamp(episode.RowsBefore(at), interval.FirstRow, interval.EndRow);
            yield return (interval with { To = at, EndRow = row }, steps.StepAt((start + edge) / 2)!.Value);
            (interval, start) = (interval with { From = at, FirstRow = row }, edge);
        }

        yield return (interval, steps.StepAt((start + end) / 2)!.Value);
    }

    private static (Interval, int)[] ByLabel(EventSeries episode, short[] labels)
    {
        List<(Interval, int)> pieces = [];
        ReadOnlySpan<double> times = episode.Times;
        foreach (Interval interval in episode.Intervals)
        {
            (Interval rest, int label) = (interval, labels[Math.Max(0, interval.FirstRow - 1)]);
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                if (labels[row] != label && (row + 1 == interval.EndRow || times[row + 1] != times[row]))
                {
                    pieces.Add((rest with { To = times[row], EndRow = row + 1 }, label));
                    (rest, label) = (rest with { From = times[row], FirstRow = row + 1 }, labels[row]);
                }
            }

            pieces.Add((rest, label));
        }

        return [.. pieces];
    }
}
