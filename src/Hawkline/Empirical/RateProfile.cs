using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Empirical;

/// <summary>Events a second along the input's clock. Episodes are laid over each other, so days give the mean intraday rate.</summary>
/// <param name="Edges">On the input's clock: multiples of the width, cut to the window.</param>
/// <param name="Width">The width of a whole bin.</param>
/// <param name="Times">The observed seconds in each bin, over all episodes.</param>
/// <param name="Counts">By type, then bin.</param>
internal sealed record RateProfile(double[] Edges, double Width, double[] Times, double[][] Counts)
{
    public const int MostBins = 100_000;

    private const int Bins = 48;

    private static readonly decimal[] ClockWidths = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];

    /// <param name="episodes">Episodes whose type codes agree.</param>
    /// <param name="width">Null for a round width that gives a few dozen bins.</param>
    public static RateProfile Of(IReadOnlyList<EventSeries> episodes, decimal? width = null)
    {
        Window window = Window.Around(episodes);
        decimal step = width ?? RoundWidth(window.To - window.From),
            start = window.From - (((window.From % step) + step) % step);
        if ((double)(window.To - start) / (double)step > MostBins)
        {
            throw new InputException(
                $"Bins of {TimeText.Duration((double)step)} would cut the window {window} into more than {Words.Count(MostBins)}. "
                    + $"Give a wider {OptionName.ProfileBin}."
            );
        }

        int bins = Math.Max(1, (int)Math.Ceiling((window.To - start) / step));
        decimal[] edges = [.. Enumerable.Range(0, bins + 1).Select(at => Math.Clamp(start + (at * step), window.From, window.To))];
        var profile = new RateProfile(
            Array.ConvertAll(edges, TimeText.ToDouble),
            (double)step,
            new double[bins],
            [.. episodes[0].Types.Select(_ => new double[bins])]
        );
        foreach (EventSeries episode in episodes)
        {
            profile.Add(episode, Array.ConvertAll(edges, episode.Offset));
        }

        return profile;
    }

    /// <summary>NaN where no time was observed.</summary>
    public double[] Rates(int type) => [.. Counts[type].Zip(Times, Rate)];

    public double[] TotalRates() => [.. Times.Select((time, bin) => Rate(Counts.Sum(counts => counts[bin]), time))];

    private static double Rate(double count, double time) => time > 0 ? count / time : double.NaN;

    private static decimal RoundWidth(decimal span)
    {
        decimal least = span / Bins,
            unit = (decimal)Math.Pow(10, Math.Max(-20, Math.Floor(Math.Log10((double)least))));
        return least is > 10 and <= 86400
            ? ClockWidths.First(each => each >= least)
            : unit * ((decimal[])[1, 2, 5, 10, 20]).First(factor => factor * unit >= least);
    }

    private void Add(EventSeries episode, double[] edges)
    {
        ReadOnlySpan<double> times = episode.Times;
        ReadOnlySpan<short> codes = episode.Codes;
        foreach (Interval interval in episode.Intervals)
        {
            int first = LagBins.Bin(edges, interval.From),
                last = first;
            for (int bin = first; bin < Times.Length && edges[bin] < interval.To; last = bin++)
            {
                Times[bin] += Math.Min(edges[bin + 1], interval.To) - Math.Max(edges[bin], interval.From);
            }

            for (int row = interval.FirstRow, bin = first; row < interval.EndRow; row++)
            {
                while (bin < last && times[row] >= edges[bin + 1])
                {
                    bin++;
                }

                if (codes[row] != EventSeries.NoType)
                {
                    Counts[codes[row]][bin]++;
                }
            }
        }
    }
}
