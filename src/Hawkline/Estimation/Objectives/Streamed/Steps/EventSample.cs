using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>
/// The events without their columns, or evenly spaced intervals of them if there are many. Time scales are searched for on these.
/// </summary>
internal static class EventSample
{
    private const int MostEvents = 100_000,
        BlocksInARow = 4;

    /// <summary>Each unbroken interval is an episode, whose type codes are those of the data.</summary>
    public static EventSeries[] Of(StepData data, CancellationToken cancellation)
    {
        BlockShape[] shapes = [.. data.Store.Shapes];
        int[] busy = [.. Enumerable.Range(0, shapes.Length).Where(block => shapes[block] is { Observed: true, Events: > 0 })];
        long stride = 1 + (data.Counts.Sum() / MostEvents);
        int[] chosen = [.. busy.Where((_, place) => place / BlocksInARow % stride == 0)];
        List<EventSeries> sample = [];
        (List<double> times, List<short> codes, double clock) = ([], [], 0);
        foreach ((int place, StepBlock block) in data.Store.Read(cancellation, index => Array.BinarySearch(chosen, index) >= 0).Index())
        {
            for (int step = 0, next = 0; step < block.Steps; step++)
            {
                for (clock += block.Gaps[step]; next < block.Shape.Events && block.EventSteps[next] == step; next++)
                {
                    times.Add(clock);
                    codes.Add(block.EventTypes[next]);
                }
            }

            if (
                place + 1 == chosen.Length
                || chosen[place + 1] > chosen[place] + 1
                || shapes[chosen[place + 1]].Episode != block.Shape.Episode
            )
            {
                // An interval of length zero, such as one event at a window's start, is given the length of the data.
                var window = new Window(0, TimeText.ToDecimal((clock > 0 ? clock : data.ObservedTime) * (1 + 1e-12)), IncludesEnd: true);
                sample.Add(new EventSeries("the sample", 0, [.. times], [.. codes], data.Types, [], window));
                (times, codes, clock) = ([], [], 0);
            }
        }

        return [.. sample];
    }
}
