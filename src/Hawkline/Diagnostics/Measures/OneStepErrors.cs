using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Diagnostics.Measures;

/// <summary>
/// How well a model predicts the next event from times spread evenly over the middle three fifths of the observed time: (2.32) in
/// Labyad's thesis. It predicts the likeliest type and the mean wait given that type, both worked out and not simulated.
/// </summary>
/// <param name="WaitError">OSAR: the root of the squared errors of the waits over the squared waits.</param>
/// <param name="TypeAccuracy">OSAC: the share of types that it got right.</param>
/// <param name="NaiveWaitError">The same for a rule that repeats the last gap between events.</param>
/// <param name="NaiveTypeAccuracy">The same for a rule that repeats the last type.</param>
/// <param name="Points">The number of times with two events before them, and one after them in their interval.</param>
internal sealed record OneStepErrors(double WaitError, double TypeAccuracy, double NaiveWaitError, double NaiveTypeAccuracy, int Points)
{
    private const int FewestTimes = 50,
        MostTimes = 500;

    /// <summary>Each time costs a pass over the rows before it.</summary>
    private const double UsualRows = 1e7;

    /// <param name="model">The model.</param>
    /// <param name="episodes">From <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="execution">The threads to use.</param>
    /// <param name="progress">Told after each time.</param>
    public static OneStepErrors Of(HawkesModel model, EventSeries[] episodes, Execution execution, IProgress<WorkProgress>? progress = null)
    {
        int count = (int)Math.Clamp(UsualRows / Math.Max(1, episodes.Max(episode => episode.Rows)), FewestTimes, MostTimes),
            done = 0;
        var guesses = new Guess?[count];
        execution.For(count, (point, _) =>
        {
            guesses[point] = GuessAt(model, episodes, 0.2 + (0.6 * point / (count - 1)), execution with { Threads = 1 });
            progress?.Report(new WorkProgress("predicting", (double)Interlocked.Increment(ref done) / count));
        });
        Guess[] made = [.. guesses.OfType<Guess>()];
        double Error(Func<Guess, double> wait) =>
            Math.Sqrt(made.Sum(each => Math.Pow(wait(each) - each.Wait, 2)) / made.Sum(each => each.Wait * each.Wait));
        double Share(Func<Guess, bool> right) => (double)made.Count(right) / made.Length;
        return new(
            Error(each => each.Predicted),
            Share(each => each.Right),
            Error(each => each.LastGap),
            Share(each => each.Repeats),
            made.Length
        );
    }

    private static Guess? GuessAt(HawkesModel model, EventSeries[] episodes, double share, Execution execution)
    {
        double left = share * Episodes.ObservedTime(episodes);
        (EventSeries episode, Interval interval) = episodes
            .SelectMany(episode => episode.Intervals.Select(interval => (episode, interval)))
            .First(each => (left -= each.interval.To - each.interval.From) < 0);
        decimal start = episode.Clock(interval.To + left);
        (double time, int known) = (episode.Offset(start), episode.RowsBefore(episode.Offset(start)));
        ReadOnlySpan<short> types = episode.Codes;
        int next = known + types[known..Math.Max(known, interval.EndRow)].IndexOfAnyExcept(EventSeries.NoType),
            last = types[..known].LastIndexOfAnyExcept(EventSeries.NoType),
            before = types[..Math.Max(0, last)].LastIndexOfAnyExcept(EventSeries.NoType);
        if (next < known || before < 0)
        {
            return null;
        }

        var forecast = new NextEvent(model, Forecast.Known(model, episode, start, episode.Window.To - start), execution);
        int type = forecast.Probabilities.Index().MaxBy(each => each.Item).Index;
        return new Guess(
            episode.Times[next] - time,
            forecast.MeanWaits[type],
            episode.Times[last] - episode.Times[before],
            type == types[next],
            types[last] == types[next]
        );
    }

    private sealed record Guess(double Wait, double Predicted, double LastGap, bool Right, bool Repeats);
}
