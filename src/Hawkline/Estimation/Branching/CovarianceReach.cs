using Hawkline.Empirical;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Branching;

/// <summary>How far the covariance density reaches, from its integral over lags that double.</summary>
/// <remarks>
/// Each octave of lags adds a matrix to the integrated covariance. Its share is the ratio of their Frobenius norms, once every entry is
/// divided by √(Λ_i Λ_j). The last octave that counts is sought, not the first that does not, since a kernel may have a delay.
/// </remarks>
internal sealed class CovarianceReach
{
    /// <summary>An octave that adds less than this share is negligible, however sure it is.</summary>
    private const double Negligible = 0.01;

    /// <summary>Noise alone gives an octave a share of this many deviations above its mean only by rare chance.</summary>
    private const double Sure = 3;

    /// <summary>
    /// Cutting the lags loses more of the third cumulant than of the covariance, since large clusters weigh more in it, and the loss should
    /// be well below the noise for intervals to cover. So the covariance's tail counts this many times.
    /// </summary>
    private const double TailWeight = 10;

    /// <summary>The half-width is not lengthened past this relative noise in the third cumulant.</summary>
    private const double MostAddedNoise = 0.02;

    private const int MostOctaves = 48,
        StepsInOctave = 4;

    public CovarianceReach(EventRuns events, Execution execution, Action<double>? progress = null)
    {
        // Nearly all the time must lie in runs that can hold the lag.
        double covered = 0,
            length = events.Runs.Select(run => run.Length).OrderDescending().First(each => (covered += each) >= 0.9 * events.ObservedTime),
            gap = events.ObservedTime / events.Events,
            longest = length / 40,
            shortest = Math.Min(longest, Math.Max(LagGrid.ShortGap(events), 2 * HalfWidths.Smallest(events)));
        int last = (int)Math.Floor(Math.Log2(longest / gap)),
            first = Math.Clamp((int)Math.Floor(Math.Log2(shortest / gap)), last - MostOctaves, last);
        var density = new CovarianceDensity(
            events,
            [0, .. Enumerable.Range(first, last - first + 1).Select(power => Math.ScaleB(gap, power))],
            execution,
            progress
        );
        Octaves = [.. Measure(density, events.ObservedTime)];

        // With nothing to find, any lag will do, and the mean gap keeps the noise low.
        double fallback = Math.Min(gap, Octaves[^1].Lag);
        Lag = Array.FindLast(Octaves, Counts)?.Lag ?? fallback;

        // The third cumulant's noise matters less with few types, where C alone says most of G.
        double weight = Math.Min(1, events.Types.Length / 4.0);
        bool Pays(Octave octave) => octave.Share > weight * SkewnessNoise(octave, events.ObservedTime);
        int end = Array.FindLastIndex(Octaves, octave => Counts(octave) && Pays(octave));
        HalfWidth =
            end < 0 ? Math.Min(Lag, fallback)
            : end == 0 || end == Octaves.Length - 1 ? Octaves[end].Lag
            : Lengthened(Octaves[end - 1], Octaves[end], events.ObservedTime);
    }

    public Octave[] Octaves { get; }

    /// <summary>The lag beyond which the covariance density is negligible, or lost in noise.</summary>
    public double Lag { get; }

    /// <summary>The lag beyond which more noise is added to the third cumulant than bias is taken from it.</summary>
    public double HalfWidth { get; }

    /// <summary>The share of the integrated covariance within <see cref="Lag"/> that lies beyond the half-width.</summary>
    public double Beyond(double halfWidth)
    {
        int last = Array.FindLastIndex(Octaves, Counts),
            above = Array.FindIndex(Octaves, octave => octave.Lag >= halfWidth);
        if (above < 0 || above > last)
        {
            return 0;
        }

        double lower = Math.Min(1, Math.Log2(Octaves[above].Lag / halfWidth)),
            within = double.Lerp(Octaves[above].Norm, Octaves[Math.Max(0, above - 1)].Norm, lower);
        return Math.Abs(Octaves[last].Norm - within) / Math.Max(Octaves[last].Norm, within);
    }

    private static bool Counts(Octave octave) => octave.Share > Math.Max(Negligible, octave.Noise);

    /// <summary>The third cumulant's relative noise at the octave's lag H, which is about 2H √(trace C / T).</summary>
    private static double SkewnessNoise(Octave octave, double time) => 2 * octave.Lag * Math.Sqrt(Math.Abs(octave.Variance) / time);

    /// <summary>
    /// Goes up to an octave past the last one that counts. Even bounded kernels give the covariance a tail, through later generations.
    /// It can be too small to measure and still rotate G, so it is taken to be the exponential that the last two octaves imply.
    /// </summary>
    private static double Lengthened(Octave before, Octave last, double time)
    {
        // If a tail falls by the factor x over the earlier octave, the later one adds x (1 + x) times as much.
        double fall = Math.Min(0.95, (Math.Sqrt(1 + (4 * last.Share / before.Share)) - 1) / 2),
            noise = SkewnessNoise(last, time);
        double Tail(double multiple) => last.Share * Math.Pow(fall, (4 * multiple) - 2) / (1 - (fall * fall));
        static double Multiple(int step) => Math.Pow(2, (double)step / StepsInOctave);
        int steps = 0;
        while (
            steps < StepsInOctave
            && TailWeight * Tail(Multiple(steps)) > noise * Multiple(steps)
            && noise * Multiple(steps + 1) <= MostAddedNoise
        )
        {
            steps++;
        }

        return last.Lag * Multiple(steps);
    }

    private static IEnumerable<Octave> Measure(CovarianceDensity density, double time)
    {
        double[] rates = density.MeanIntensity;
        int types = rates.Length;
        double[] units = [.. Enumerable.Range(0, types * types).Select(cell => 1 / Math.Sqrt(rates[cell / types] * rates[cell % types]))],
            total = [.. units.Select((unit, cell) => unit * density.Instant(cell / types, cell % types))];
        for (int bin = 0; bin < density.Bins; bin++)
        {
            double width = density.Edges[bin + 1] - density.Edges[bin],
                trace = Enumerable.Range(0, types).Sum(type => total[type * (types + 1)]),
                spread = (trace * trace) + Spans.Dot(total, total),
                modes = Math.Max(1, trace * trace / Spans.Dot(total, total)),
                noise = Math.Sqrt(2 * width / time * spread) * (1 + (Sure / Math.Sqrt(modes * (modes + 1) / 2))),
                added = 0;
            for (int cell = 0; cell < total.Length; cell++)
            {
                (int i, int j) = Math.DivRem(cell, types);
                double part = units[cell] * width * (density.Density(i, j, bin) + density.Density(j, i, bin));
                (total[cell], added) = (total[cell] + part, added + (part * part));
            }

            double norm = Math.Max(1e-9, Math.Sqrt(Spans.Dot(total, total))),
                variance = rates.Select((rate, type) => rate * total[type * (types + 1)]).Sum();
            yield return new Octave(density.Edges[bin + 1], norm, variance, Math.Sqrt(added) / norm, noise / norm);
        }
    }

    /// <param name="Lag">The octave's longest lag.</param>
    /// <param name="Norm">The size of the covariance integrated up to that lag.</param>
    /// <param name="Variance">That covariance's trace, for each second.</param>
    /// <param name="Share">The size of what the octave adds, over the norm.</param>
    /// <param name="Noise">The most that an octave with no covariance would show.</param>
    internal sealed record Octave(double Lag, double Norm, double Variance, double Share, double Noise);
}
