using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Keeps a window to the time that a market file covers, since empty hours make a fit explosive.</summary>
internal static class Coverage
{
    /// <summary>Fewer rows than this do not show how long a file may be silent.</summary>
    private const int EnoughRows = 100;

    /// <summary>The asked window, less an end that lies plainly outside the data. A long silence inside the data is only reported.</summary>
    /// <param name="episode">The episode with its default window.</param>
    /// <param name="asked">The same with the user's.</param>
    /// <param name="reading">Where warnings go.</param>
    public static EventSeries Cut(EventSeries episode, EventSeries asked, Reading reading)
    {
        (Window data, Window window) = (episode.Window, asked.Window);
        if (window == data || episode.Rows == 0)
        {
            return asked;
        }

        bool mayBeWrongZone = reading.Options.TimeZone is null && reading.Zones.Contains("UTC");
        string mend = mayBeWrongZone
            ? "The file's clock is UTC. If --from and --to are the market's hours, give --time-zone."
            : "Check --from and --to.";
        if (window.From > data.To || window.To < data.From)
        {
            throw new InputException($"{episode.Name} covers {data}, so it has no time in the window {window}. {mend}");
        }

        EventSeries covered = asked.With(
            window: (window.To > data.To ? data : window) with { From = Math.Max(window.From, data.From) }
        );
        ReadOnlySpan<double> times = episode.Times[covered.FirstRow..covered.EndRow];
        double longest = LongestSilence(times, asked.To - asked.From);
        Window cut = (asked.To - episode.To > longest ? data : window) with
        {
            From = episode.From - asked.From > longest ? data.From : window.From,
        };
        if (cut != window && cut.From < cut.To)
        {
            reading.Warn($"{episode.Name} covers only {data}, so the window {window} was cut to {cut}. {mend}");
            return asked.With(window: cut);
        }

        if (times.Length >= EnoughRows && QuietEnd(times, covered, longest, mayBeWrongZone) is { } quiet)
        {
            reading.Warn($"{episode.Name} has {quiet} of the window {window}, which still counts as observed. {mend}");
        }

        return asked;
    }

    /// <summary>In words, a long silence at an end. On the wrong clock, an end may also fall in the thin trading outside the hours.</summary>
    private static string? QuietEnd(ReadOnlySpan<double> times, EventSeries covered, double longest, bool mayBeWrongZone)
    {
        double length = covered.To - covered.From,
            silence = Math.Max(times[0] - covered.From, covered.To - times[^1]),
            thin = Math.Max(times[times.Length / 50] - covered.From, covered.To - times[^(1 + (times.Length / 50))]);
        return silence > Math.Max(longest, length / 20) ? $"no rows for {Words.Count((long)silence, "second")} at an end"
            : mayBeWrongZone && thin > Math.Max(3600, length / 4) ? $"hardly any rows for {Words.Count((long)thin, "second")} at an end"
            : null;
    }

    /// <summary>The longest silence that these rows leave plausible at an end of a window of this length.</summary>
    private static double LongestSilence(ReadOnlySpan<double> times, double length)
    {
        double gap = 0;
        for (int row = 1; row < times.Length; row++)
        {
            gap = Math.Max(gap, times[row] - times[row - 1]);
        }

        return times.Length < EnoughRows ? Math.Max(3600, 10 * gap) : Math.Max(Math.Min(60, length / 20), 3 * gap);
    }
}
