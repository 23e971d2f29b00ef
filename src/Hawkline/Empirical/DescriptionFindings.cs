using Hawkline.Text;

namespace Hawkline.Empirical;

/// <summary>A description in sentences, for the terminal and the page alike.</summary>
internal static class DescriptionFindings
{
    /// <summary>A wait of one millisecond may have come out just short of it, and should still read as one.</summary>
    public static string Duration(double seconds) =>
        seconds == 0 ? "0"
        : double.IsFinite(seconds) ? TimeText.Duration(seconds * (1 + 1e-6))
        : "-";

    public static IEnumerable<string> Of(Description data)
    {
        yield return $"{Words.Count(data.Events, "event")} of {Words.Count(data.Types.Length, "type")} in {Duration(data.ObservedTime)}: "
            + $"{Words.Short(data.Events / data.ObservedTime)} a second. {Words.Percent(data.TiedShare)} share their time with another.";
        if (data.Waits.Mean > 0)
        {
            double ratio = data.Waits.Median / data.Waits.PoissonMedian,
                noise = 4 / Math.Sqrt(data.Waits.Count);
            yield return $"The median wait between events is {Duration(data.Waits.Median)}, against {Duration(data.Waits.PoissonMedian)} "
                + $"for a Poisson process of the same rate{(ratio < 0.9 - noise ? ": events come in clusters" : "")}.";
            double[] rates = [.. data.Rate.TotalRates().Where((_, bin) => data.Rate.Times[bin] >= data.Rate.Times.Max() / 2)];
            yield return $"In bins of {Duration(data.Rate.Width)}, the rate runs from "
                + $"{Words.Short(rates.Min())} to {Words.Short(rates.Max())} events a second.";
        }

        if (data.Prices is { Jumps.Length: > 0 } prices)
        {
            IEnumerable<string> shares = prices
                .Mechanisms.Zip(prices.Moves)
                .OrderByDescending(pair => pair.Second)
                .Select(pair => $"{pair.First} {Words.Percent(pair.Second / prices.Moves.Sum())}");
            yield return $"{Words.Percent(prices.MoveShare)} of the updates of the best quotes move the "
                + $"mid-price. By mechanism: {Words.List(shares)}.";
            yield return $"The mean jump is {Words.Short(prices.MeanJump)} ticks, and "
                + $"{Words.Percent(prices.LeapShare)} are leaps of more than half a tick.";
            if (prices.CommonestWait is { } wait)
            {
                yield return $"Below a millisecond, the commonest wait between price moves is about {Duration(wait)}.";
            }
        }
    }
}
