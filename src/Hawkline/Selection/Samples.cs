using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>The episodes that models are fitted to, and those that they are tested on, if any. All have the same types.</summary>
internal sealed record Samples(EventSeries[] Training, EventSeries[] Test)
{
    public static Samples Whole(IReadOnlyList<EventSeries> episodes) => new(Alike(episodes), []);

    /// <summary>Cuts each episode at a time on its own clock. The part before it is history for the part after it.</summary>
    public static Samples At(IReadOnlyList<EventSeries> episodes, decimal time)
    {
        EventSeries[] all = Alike(episodes);
        return Checked(
            [.. all.Where(each => each.Window.From < time).Select(each => each.Window.To > time ? each.WithWindow(to: time) : each)],
            [.. all.Where(each => each.Window.To > time).Select(each => each.Window.From < time ? each.WithWindow(from: time) : each)],
            side => $"{OptionName.TestFrom.With(TimeText.Exact(time))} leaves no events {side}. Give a time inside the window "
                + $"{Window.Around(all)}."
        );
    }

    /// <summary>Holds out the last episodes whole.</summary>
    public static Samples Last(IReadOnlyList<EventSeries> episodes, int count)
    {
        EventSeries[] all = Alike(episodes);
        return Checked([.. all.SkipLast(count)], [.. all.TakeLast(count)], side =>
            $"{OptionName.TestLast.With(Words.Count(count))} leaves no events {side}, of {Words.Count(all.Length, "episode")}. "
            + $"Give more inputs, or use {OptionName.TestFrom}."
        );
    }

    public Samples Select(Func<EventSeries, EventSeries> change) => new([.. Training.Select(change)], [.. Test.Select(change)]);

    private static EventSeries[] Alike(IReadOnlyList<EventSeries> episodes)
    {
        Episodes.RequireTime(episodes);
        string[] types = Episodes.Types(episodes);
        return [.. episodes.Select(episode => Episodes.WithTypes(episode, types))];
    }

    private static Samples Checked(EventSeries[] training, EventSeries[] test, Func<string, string> empty)
    {
        EventSeries[] Observed(EventSeries[] episodes, string side) =>
            episodes.Length > 0 && Episodes.Counts(episodes, episodes[0].Types).Sum() > 0
                ? [.. episodes.Where(episode => episode.ObservedTime > 0)]
                : throw new InputException(empty(side));
        return new Samples(Observed(training, "to fit"), Observed(test, "to test on"));
    }
}
