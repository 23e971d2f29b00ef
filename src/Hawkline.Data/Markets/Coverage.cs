using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Keeps a window to the time that a market file covers, since empty hours make a fit explosive.</summary>
internal static class Coverage
{
    /// <summary>Fewer rows than this do not show how long a file may be silent.</summary>
    private const int EnoughRows = 100;

    /// <summary>The asked window, less an end that lies plainly outside the data.</summary>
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
            ? $"The file's clock is UTC. If {OptionName.From} and {OptionName.To} are the market's hours, give {OptionName.TimeZone}."
            : $"Check {OptionName.From} and {OptionName.To}.";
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

        if (mayBeWrongZone && ThinEnd(times, covered) is { } thin)
        {
            reading.Warn($"{episode.Name} has few rows for {TimeText.Duration(thin)} at an end of the window {window}. {mend}");
        }

        return asked;
    }

    /// <summary>The length of an end that has a fiftieth of the rows in over a quarter of the time, as outside a market's hours.</summary>
    private static double? ThinEnd(ReadOnlySpan<double> times, EventSeries covered)
    {
        int few = times.Length / 50;
        double thin = times.Length < EnoughRows ? 0 : Math.Max(times[few] - covered.From, covered.To - times[^(1 + few)]);
        return thin > Math.Max(3600, (covered.To - covered.From) / 4) ? thin : null;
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
