using Hawkline.Text;

namespace Hawkline.Events;

/// <summary>The span of time that is scored, in seconds on the input's clock. Earlier events excite but are not scored.</summary>
/// <param name="From">The start, which is included.</param>
/// <param name="To">The end.</param>
/// <param name="IncludesEnd">Whether an event at <paramref name="To"/> is scored. True where the window ends at the last row.</param>
public sealed record Window(decimal From, decimal To, bool IncludesEnd = false)
{
    /// <summary>The window as an interval, such as <c>[34200, 57600)</c>.</summary>
    public override string ToString() => $"[{TimeText.Exact(From)}, {TimeText.Exact(To)}{(IncludesEnd ? ']' : ')')}";

    /// <summary>The smallest window that holds all the episodes' windows.</summary>
    internal static Window Around(IReadOnlyList<EventSeries> episodes)
    {
        Window all = episodes[0].Window;
        foreach (EventSeries episode in episodes)
        {
            Window last = episode.Window.To > all.To ? episode.Window : all;
            all = last with { From = Math.Min(all.From, episode.Window.From) };
        }

        return all;
    }
}
