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

    private const int MostOctaves = 48;

    public CovarianceReach(EventRuns events, Machine machine, Action<double>? progress = null)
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
            machine,
            progress
        );
        Octaves = [.. Measure(density, events.ObservedTime)];

        // With nothing to find, any lag will do, and the mean gap keeps the noise low.
        double fallback = Math.Min(gap, Octaves[^1].Lag);
        Lag = Array.FindLast(Octaves, Counts)?.Lag ?? fallback;

        // The third cumulant's relative noise is about 2H √(trace C / T). It matters less with few types, where C alone says most of G.
        double weight = Math.Min(1, events.Types.Length / 4.0);
        bool Pays(Octave octave) => octave.Share > weight * 2 * octave.Lag * Math.Sqrt(Math.Abs(octave.Variance) / events.ObservedTime);
        HalfWidth = Array.FindLast(Octaves, octave => Counts(octave) && Pays(octave))?.Lag ?? Math.Min(Lag, fallback);
    }

    public Octave[] Octaves { get; }

    /// <summary>The lag beyond which the covariance density is negligible, or lost in noise.</summary>
    public double Lag { get; }

    /// <summary>The lag beyond which an octave adds more noise to the third cumulant than it adds to the covariance.</summary>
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
