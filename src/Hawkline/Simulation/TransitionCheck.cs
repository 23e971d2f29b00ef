using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;

namespace Hawkline.Simulation;

/// <summary>Checks that events make the changes of state in some data, since nothing else moves the state in a simulation.</summary>
internal static class TransitionCheck
{
    /// <summary>The least share of missed changes that gets a warning. The rows that set a book after a halt stay below it.</summary>
    private const double LeastShare = 0.02;

    /// <summary>Short data is simulated several times, for about this many events in all.</summary>
    private const int EnoughEvents = 50_000,
        MostPaths = 20;

    /// <summary>The missed changes, and what the model gives when simulated beside the data. Null if few or none are missed.</summary>
    /// <param name="model">A model that was fitted to the episodes.</param>
    /// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MissedTransitions? Measure(HawkesModel model, IReadOnlyList<EventSeries> episodes, CancellationToken cancellation)
    {
        if (Count(model, episodes) is not { } missed)
        {
            return null;
        }

        long events = Episodes.Counts(episodes, model.Types).Sum();
        int paths = (int)Math.Clamp(EnoughEvents / Math.Max(1, events), 1, MostPaths);
        try
        {
            return missed with { Paths = paths, SimulatedEvents = Enumerable.Range(0, paths).Average(Simulate) };
        }
        catch (ExplosionException)
        {
            return missed with { Paths = paths };
        }
        catch (InputException)
        {
            // A simulation that is refused must not lose the fit, and the counts still hold.
            return missed;
        }

        long Simulate(int path) =>
            episodes
                .Select(
                    (episode, index) =>
                        SimulationOptions.Like(episode) with
                        {
                            Seed = 1 + ((long)path * episodes.Count) + index,
                            MaxEvents = (MissedTransitions.MostTimes * events) + 1000,
                        }
                )
                .SelectMany(options => Simulator.Stream(model, options, progress: null, cancellation))
                .Sum(batch => (long)(batch.Rows - batch.Codes.Count(EventSeries.NoType)));
    }

    /// <summary>What the model's fit measured, or else what the data at hand shows, if it has events and states.</summary>
    public static IEnumerable<string> Warnings(HawkesModel model, params IEnumerable<EventSeries?> data) =>
        model.States is { } states && (model.Fit?.MissedTransitions ?? Count(model, Usable(model, states, data))) is { } missed
            ? [missed.Warning(states.Column, model.Fit?.Events ?? 0)]
            : [];

    private static EventSeries[] Usable(HawkesModel model, StateProcess states, IEnumerable<EventSeries?> data) =>
        [
            .. data.OfType<EventSeries>()
                .Where(episode => episode.Codes.ContainsAnyExcept(EventSeries.NoType))
                .Select(episode => LearntEncoding.Apply(model.Data.Encodings, episode))
                .Where(episode => episode.HasColumn(states.Column)),
        ];

    /// <summary>The events of a timestamp make at most one change, and the rows with no type after them one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MissedTransitions? Count(HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        if (model.States is not { } process || !episodes.Any(episode => episode.Codes.Contains(EventSeries.NoType)))
        {
            return null;
        }

        (int made, int missed) = (0, 0);
        foreach (EventSeries episode in episodes)
        {
            short[] states = Episodes.LabelCodes(episode, process.Column, process.Names);
            ReadOnlySpan<double> times = episode.Times;
            ReadOnlySpan<short> types = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                short before = states[interval.RowsInForce().First],
                    afterEvents = before;
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    afterEvents = types[row] == EventSeries.NoType ? afterEvents : states[row];
                    if (row + 1 == interval.EndRow || times[row + 1] > times[row])
                    {
                        (made, missed) = (made + (afterEvents != before ? 1 : 0), missed + (states[row] != afterEvents ? 1 : 0));
                        before = afterEvents = states[row];
                    }
                }
            }
        }

        return missed > 0 && missed >= LeastShare * (made + missed) ? new MissedTransitions(made + missed, missed) : null;
    }
}
