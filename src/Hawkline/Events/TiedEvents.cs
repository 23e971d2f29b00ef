using Hawkline.Numerics;

namespace Hawkline.Events;

/// <summary>Measures and resolves events that share a timestamp.</summary>
internal static class TiedEvents
{
    public static string Name(Ties ties) =>
        ties switch
        {
            Ties.Last => "last",
            Ties.Jitter => "jitter",
            _ => "keep",
        };

    public static Ties? Parse(string name) =>
        name switch
        {
            "keep" => Ties.Keep,
            "last" => Ties.Last,
            "jitter" => Ties.Jitter,
            _ => null,
        };

    /// <summary>The share of scored events that have the same time as another event.</summary>
    public static double Share(IReadOnlyList<EventSeries> episodes)
    {
        long events = 0,
            tied = 0;
        foreach (EventSeries episode in episodes)
        {
            ReadOnlySpan<double> times = episode.Times;
            ReadOnlySpan<short> codes = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                (double previous, int run) = (double.NaN, 0);
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    if (codes[row] != EventSeries.NoType)
                    {
                        run = times[row] == previous ? run + 1 : 1;
                        tied +=
                            run == 2 ? 2
                            : run > 2 ? 1
                            : 0;
                        previous = times[row];
                        events++;
                    }
                }
            }
        }

        return events == 0 ? 0 : (double)tied / events;
    }

    /// <summary>Takes the type from every event but the last at each timestamp.</summary>
    public static EventSeries KeepLast(EventSeries series)
    {
        short[] codes = series.Codes.ToArray();
        double next = double.NaN;
        for (int row = codes.Length - 1; row >= 0; row--)
        {
            if (codes[row] != EventSeries.NoType)
            {
                codes[row] = series.Times[row] == next ? EventSeries.NoType : codes[row];
                next = series.Times[row];
            }
        }

        return series.With(codes: codes);
    }

    /// <summary>Spreads the rows of each timestamp that holds several events over one step of the clock, keeping their order.</summary>
    public static EventSeries Jitter(EventSeries series, RandomStream random)
    {
        double[] times = series.Times.ToArray();
        double step = Resolution(times);
        for (int first = 0, end; first < times.Length; first = end)
        {
            end = series.RowsUpTo(series.Times[first]);
            if (end - first - series.Codes[first..end].Count(EventSeries.NoType) < 2)
            {
                continue;
            }

            for (int row = first; row < end; row++)
            {
                times[row] += step * random.NextDouble();
            }

            Array.Sort(times, first, end - first);
        }

        for (int row = 1; row < times.Length; row++)
        {
            // Rounding can bring moved rows back together.
            if (times[row] <= times[row - 1] && times[row - 1] != series.Times[row - 1])
            {
                times[row] = Math.BitIncrement(times[row - 1]);
            }
        }

        bool endsAtLastRow = times.Length > 0 && series.Window.IncludesEnd;
        return series.With(times, window: endsAtLastRow ? series.Window with { To = series.Clock(times[^1]) } : series.Window);
    }

    /// <summary>The step of the clock: the smallest gap if it divides all the others, or else the largest power of ten that does.</summary>
    internal static double Resolution(double[] times)
    {
        double smallest = SmallestGap(times);
        if (double.IsInfinity(smallest))
        {
            return 0;
        }

        double noise = 4e-16 * Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        if (DividesGaps(smallest, noise))
        {
            return smallest;
        }

        double step = Math.Pow(10, Math.Floor(Math.Log10(smallest + noise)));
        while (step > 100 * noise && !DividesGaps(step, 0))
        {
            step /= 10;
        }

        return step;

        bool DividesGaps(double step, double error)
        {
            for (int row = 1; row < times.Length; row++)
            {
                double steps = (times[row] - times[row - 1]) / step;
                if (Math.Abs(steps - Math.Round(steps)) > Math.Min(0.1, (2 * noise + (steps * error)) / step))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>The smallest gap between different times, or infinity if there is none.</summary>
    public static double SmallestGap(ReadOnlySpan<double> times)
    {
        double smallest = double.PositiveInfinity;
        for (int row = 1; row < times.Length; row++)
        {
            double gap = times[row] - times[row - 1];
            smallest = gap > 0 && gap < smallest ? gap : smallest;
        }

        return smallest;
    }
}
