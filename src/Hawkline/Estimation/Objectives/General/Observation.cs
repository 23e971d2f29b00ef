using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.General;
using Hawkline.Models.Factors;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The data of one target's likelihood, over all episodes: its events with ties merged, and the spans of time over which the baseline's
/// label and the factor are constant. Both come in batches of consecutive time, and a sample keeps only some of the batches.
/// </summary>
internal sealed class Observation
{
    private readonly List<double> _eventTimes = [],
        _cutTimes = [];

    /// <param name="data">The episodes.</param>
    /// <param name="target">The type.</param>
    /// <param name="stride">One batch in this many is kept.</param>
    public Observation(FitData data, int target, int stride)
    {
        int perBatch = 1 + (data.Counts[target] / LogLikelihood.Batches(data.Counts[target])),
            batch = 0;
        foreach ((int episode, EventSeries series) in data.Episodes.Index())
        {
            (int firstEvent, int firstSpan) = (Events.Count, Spans.Count);
            Origin = (double)series.Origin;
            bool[]? changes = data.Spec.Structure.Factor is null or FactorForm.LogLinear ? data.Changes?[episode] ?? [] : null;
            foreach (Interval interval in series.Intervals)
            {
                for ((int row, double from) = (interval.FirstRow, interval.From); row <= interval.EndRow; batch++)
                {
                    (int events, int spans) = (Events.Count, Spans.Count);
                    bool kept = batch % stride == 0;
                    if (kept && (_cutTimes.Count == 0 || _cutTimes[^1] < from))
                    {
                        Cut(episode, row: -1, from, from);
                    }

                    (row, from) = Walk((episode, series, interval), target, row, from, perBatch, (kept, changes));
                    Batches.AddRange(kept ? [(events..Events.Count, spans..Spans.Count)] : []);
                }
            }

            Parts.Add((new TimeTree([.. _eventTimes]), firstEvent, new TimeTree([.. _cutTimes]), firstSpan));
            _eventTimes.Clear();
            _cutTimes.Clear();
        }

        (_eventTimes.Capacity, _cutTimes.Capacity, Count) = (0, 0, Events.Sum(each => each.Count));
    }

    /// <summary>Chosen times and spans of one episode, at which to sum the terms. Each comes with the row in force.</summary>
    /// <param name="data">The episodes.</param>
    /// <param name="episode">The one that holds them.</param>
    /// <param name="times">Rising times, which stand in for events.</param>
    /// <param name="cuts">The end of each span, with a row of −1 for the first and for each gap.</param>
    public Observation(FitData data, int episode, (double Time, int Row)[] times, (double Time, int Row)[] cuts)
    {
        Origin = (double)data.Episodes[episode].Origin;
        Events.AddRange(times.Select(each => (Origin + each.Time, episode, each.Row, 1)));
        for (int cut = 0; cut < cuts.Length; cut++)
        {
            Cut(episode, cuts[cut].Row, cuts[Math.Max(0, cut - 1)].Time, cuts[cut].Time);
        }

        var none = new TimeTree([]);
        Parts.AddRange(Enumerable.Repeat((none, 0, none, 0), episode));
        Parts.Add((new([.. times.Select(each => each.Time)]), 0, new([.. _cutTimes]), 0));
    }

    /// <summary>The target's distinct times, on the clock, each with the row that it sees and its number of events.</summary>
    public List<(double Clock, int Episode, int Row, int Count)> Events { get; } = [];

    /// <summary>
    /// Each span's start on the clock, its length and the row in force. A row of −1 marks an unobserved gap before the next span.
    /// </summary>
    public List<(double Clock, double Length, int Episode, int Row)> Spans { get; } = [];

    /// <summary>For each episode, the times of its events and the ends of its spans, and where those start in the lists.</summary>
    public List<(TimeTree Events, int FirstEvent, TimeTree Cuts, int FirstSpan)> Parts { get; } = [];

    public List<(Range Events, Range Spans)> Batches { get; } = [];

    /// <summary>The number of events.</summary>
    public int Count { get; }

    private double Origin { get; set; }

    /// <summary>Reads one batch, and returns the row and the time after it. At the end of the interval that row is EndRow + 1.</summary>
    private (int Row, double Time) Walk(
        (int Index, EventSeries Series, Interval Interval) at,
        int target,
        int row,
        double from,
        int most,
        (bool Kept, bool[]? Changes) how
    )
    {
        (EventSeries series, Interval interval, int taken) = (at.Series, at.Interval, 0);
        while (taken < most && row <= interval.EndRow)
        {
            (int seen, int events, bool changed) = (Math.Max(0, row - 1), 0, row == interval.EndRow);
            double time = changed ? interval.To : series.Times[row];
            for (row += changed ? 1 : 0; row < interval.EndRow && series.Times[row] == time; row++)
            {
                events += series.Codes[row] == target ? 1 : 0;
                changed |= how.Changes is null || (how.Changes.Length > 0 && how.Changes[row]);
            }

            taken += events;
            if (events > 0 && how.Kept)
            {
                Events.Add((Origin + time, at.Index, seen, events));
                _eventTimes.Add(time);
            }

            if ((changed || taken >= most) && time > from)
            {
                if (how.Kept)
                {
                    Cut(at.Index, seen, from, time);
                }

                from = time;
            }
        }

        return (row, from);
    }

    private void Cut(int episode, int row, double from, double to)
    {
        Spans.Add((Origin + from, to - from, episode, row));
        _cutTimes.Add(to);
    }
}
