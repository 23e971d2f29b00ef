using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Diagnostics;

/// <summary>The intensities around the middle event of the longest unbroken span.</summary>
/// <param name="Start">The excerpt's start, on the input's clock.</param>
/// <param name="Times">Seconds after the start: a grid, and lags that shrink towards each event, so that fast kernels show.</param>
/// <param name="Types">The excerpt's busiest types.</param>
internal sealed record IntensityExcerpt(decimal Start, double[] Times, (string Name, double[] Intensities, double[] Events)[] Types)
{
    public const int MostTypes = 4;

    private const int EventsEachSide = 30,
        GridPoints = 500,
        LagsAfterEvent = 12;

    /// <summary>Null without events.</summary>
    public static IntensityExcerpt? Of(HawkesModel model, IReadOnlyList<EventSeries> prepared, Execution execution)
    {
        (EventSeries episode, Interval interval) = prepared
            .SelectMany(each => each.Intervals.Select(span => (Episode: each, Span: span)))
            .MaxBy(each => each.Span.EndRow - each.Span.FirstRow);
        IEnumerable<int> rows = Enumerable
            .Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
            .Where(row => episode.Codes[row] != EventSeries.NoType);
        int[] middle = [.. rows.Skip((rows.Count() / 2) - EventsEachSide).Take(2 * EventsEachSide)];
        if (middle.Length == 0)
        {
            return null;
        }

        (double first, double last) = (episode.Times[middle[0]], episode.Times[middle[^1]]);
        double length = last > first ? last - first : interval.To - interval.From;
        decimal unit = (decimal)Math.Pow(10, Math.Clamp(Math.Floor(Math.Log10(length / 10)), -12, 0)),
            start = Math.Max(Math.Floor(episode.Clock(first - (length / 50)) / unit) * unit, episode.Clock(interval.From));
        (double from, double to) = (episode.Offset(start), Math.Min(interval.To, last + (length / 20)));
        int[] seen =
        [
            .. rows.SkipWhile(row => episode.Times[row] < from).TakeWhile(row => episode.Times[row] <= to).Take(20 * EventsEachSide),
        ];
        double[] times = Moments(from, to, [.. seen.Select(row => episode.Times[row]).Distinct()]);

        short[][]? states = model.States is { } process ? [Episodes.LabelCodes(episode, process.Column, process.Names)] : null;
        var tracer = new PathTracer(model, [episode], states);
        double[] Events(int type) => [.. seen.Where(row => episode.Codes[row] == type).Select(row => episode.Times[row] - from)];
        return new IntensityExcerpt(
            start,
            Array.ConvertAll(times, time => time - from),
            [
                .. Enumerable
                    .Range(0, model.Types.Count)
                    .OrderByDescending(type => Events(type).Length)
                    .Take(MostTypes)
                    .Order()
                    .Select(type => (model.Types[type], tracer.At(type, 0, times, execution.Cancellation), Events(type))),
            ]
        );
    }

    private static double[] Moments(double from, double to, double[] events)
    {
        IEnumerable<double> grid = Enumerable.Range(0, GridPoints + 1).Select(at => double.Lerp(from, to, (double)at / GridPoints));
        IEnumerable<double> near = events.SelectMany(time =>
            Enumerable
                .Range(0, LagsAfterEvent)
                .Select(at => time + ((to - from) / 100 * Math.Pow(3, -at)))
                .Append(time)
                .Append(Math.BitIncrement(time))
        );
        return [.. grid.Concat(near).Where(time => time <= to).Distinct().Order()];
    }
}
