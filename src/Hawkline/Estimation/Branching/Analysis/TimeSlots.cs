using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>Cuts the episodes' common clock into slots.</summary>
internal static class TimeSlots
{
    /// <summary>Slots of one width from the window's start. What is left over joins the last one if it is under half a slot.</summary>
    /// <param name="window">The span to cut.</param>
    /// <param name="width">Null for <paramref name="usual"/> equal slots.</param>
    /// <param name="usual">The default number.</param>
    /// <param name="most">The largest number.</param>
    /// <param name="option">The option that gave the width, for a message.</param>
    public static Window[] Cut(Window window, decimal? width, int usual, int most, string option)
    {
        decimal length = window.To - window.From;
        if (width < length / most)
        {
            throw new InputException(
                $"{option} would cut the window {window} into more than {Words.Count(most)} parts. "
                    + $"Give at least {TimeText.Exact(length / most)}."
            );
        }

        int count = width is { } given ? Math.Max(1, (int)Math.Round(length / given, MidpointRounding.AwayFromZero)) : usual,
            decimals = Math.Clamp(5 - (int)Math.Floor(Math.Log10((double)length)), 0, 28);
        decimal Edge(int slot) => window.From + (width * slot ?? Math.Round(length * slot / count, decimals));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(slot => slot + 1 < count ? new Window(Edge(slot), Edge(slot + 1)) : window with { From = Edge(slot) }),
        ];
    }

    /// <summary>The episodes that have observed time in the slot, cut to it.</summary>
    public static EventSeries[] Within(IReadOnlyList<EventSeries> episodes, Window slot) =>
        [
            .. episodes
                .Select(episode => (Episode: episode, Window: slot.To < episode.Window.To ? slot : episode.Window))
                .Select(each => (each.Episode, Window: each.Window with { From = Math.Max(slot.From, each.Episode.Window.From) }))
                .Where(each => each.Window.From < each.Window.To)
                .Select(each => each.Episode.With(window: each.Window))
                .Where(episode => episode.ObservedTime > 0),
        ];
}
