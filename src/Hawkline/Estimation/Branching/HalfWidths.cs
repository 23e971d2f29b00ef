using Hawkline.Empirical;
using Hawkline.Text;

namespace Hawkline.Estimation.Branching;

/// <summary>Which half-widths the data allows.</summary>
internal static class HalfWidths
{
    /// <summary>A run must hold five whole windows. At two, the third cumulant cannot be told from the mean at all.</summary>
    private const int InRun = 10;

    /// <summary>Below this share of the times, adding a lag to a time loses most of its digits.</summary>
    private const double Finest = 1e-14;

    public static bool Fits(double halfWidth, double length) => InRun * halfWidth <= length * (1 + 1e-9);

    public static double Largest(EventRuns events) => events.Longest / InRun;

    public static double Smallest(EventRuns events) => Finest * events.Runs.Max(run => Math.Max(Math.Abs(run.From), Math.Abs(run.To)));

    /// <summary>Refuses a half-width that no run can hold, or that the clock cannot resolve.</summary>
    public static void Require(double halfWidth, EventRuns events)
    {
        if (!Fits(halfWidth, events.Longest))
        {
            throw new InputException(
                $"The half-width is too large for the data. The largest that would do is {RoundedDown(Largest(events))} seconds, "
                    + $"a tenth of the longest unbroken span. Give that or less with {OptionName.HalfWidth}, or leave it out to have one "
                    + "chosen."
            );
        }

        if (halfWidth < Smallest(events))
        {
            throw new InputException(
                $"The half-width is below what the data's clock can resolve. Give at least {RoundedDown(2 * Smallest(events))} seconds "
                    + $"with {OptionName.HalfWidth}, or leave it out to have one chosen."
            );
        }
    }

    /// <summary>Says which runs are too short for the half-width, if any are.</summary>
    public static IEnumerable<string> LeftOut(double halfWidth, EventRuns events)
    {
        EventRun[] runs = [.. events.Runs.Where(run => !Fits(halfWidth, run.Length))];
        if (runs.Length > 0)
        {
            yield return $"Left out as shorter than ten half-widths: {Words.Count(runs.Length, "unbroken span")} "
                + $"with {Words.Count(runs.Sum(run => (long)run.Events), "event")}. "
                + $"A {OptionName.HalfWidth} of {RoundedDown(runs.Min(run => run.Length) / InRun)} would use them all.";
        }
    }

    /// <summary>Four significant digits, as the option takes them.</summary>
    private static string RoundedDown(double seconds)
    {
        decimal step = (decimal)Math.Pow(10, Math.Max(-27, Math.Floor(Math.Log10(seconds)) - 3));
        return TimeText.Exact(Math.Floor((decimal)seconds / step) * step);
    }
}
