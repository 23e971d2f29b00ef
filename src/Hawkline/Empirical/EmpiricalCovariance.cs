using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Empirical;

/// <summary>The covariance density of the busiest types, over all the lags that the data can show.</summary>
internal sealed class EmpiricalCovariance
{
    public const int MostTypes = 32;

    private const int BinsInDecade = 4;

    /// <summary>The longest lag, as a share of the longest unbroken span.</summary>
    private const double LongestLag = 0.02;

    private readonly CovarianceDensity _density;
    private readonly double _time;

    public EmpiricalCovariance(EventRuns events, double[] edges, Execution execution, Action<double>? progress = null) =>
        (_density, _time, Edges) = (new CovarianceDensity(events, [0, .. edges], execution, progress), events.ObservedTime, edges);

    public string[] Types => _density.Types;

    /// <summary>Lags above zero. A bin includes its upper edge.</summary>
    public double[] Edges { get; }

    public double[] MeanIntensity => _density.MeanIntensity;

    /// <summary>Null where too few events have different times.</summary>
    public static EmpiricalCovariance? Of(
        IReadOnlyList<EventSeries> episodes,
        WaitingTimes waits,
        Execution execution,
        Action<double>? progress = null
    )
    {
        string[] types = Episodes.Types(episodes);
        int[] counts = Episodes.Counts(episodes, types);
        int[] busiest =
        [
            .. Enumerable
                .Range(0, types.Length)
                .Where(type => counts[type] > 0)
                .OrderByDescending(type => counts[type])
                .Take(MostTypes)
                .Order(),
        ];
        if (waits.Counts.Sum() < 10)
        {
            return null;
        }

        // The first lag has enough pairs below it for its bin to be more than noise.
        double below = 0,
            enough = Math.Max(5, 0.002 * waits.Counts.Sum()),
            shortest = waits.Edges[waits.Counts.TakeWhile(count => (below += count) < enough).Count()];
        var events = new EventRuns(episodes, [.. busiest.Select(type => types[type])]);
        double longest = Math.Min(Math.Max(LongestLag * events.Longest, 10 * shortest), events.Longest / 4);
        return new EmpiricalCovariance(
            events,
            LagBins.Edges(Math.Min(shortest, longest), longest, BinsInDecade, LagBins.ClockStep(episodes)),
            execution,
            progress
        );
    }

    /// <summary>Cov(dN_target(t + lag), dN_source(t)) / dt dlag, for each bin.</summary>
    public double[] Densities(int target, int source) => [.. Edges.Skip(1).Select((_, bin) => _density.Density(target, source, bin + 1))];

    /// <summary>Two standard errors of each bin, if the types were independent Poisson processes.</summary>
    public double[] Noise(int target, int source) =>
        [.. Edges.Zip(Edges.Skip(1), (low, high) => 2 * Math.Sqrt(MeanIntensity[target] * MeanIntensity[source] / (_time * (high - low))))];

    /// <summary>The densities, with NaN from the first bin after the clearest one that is within the noise.</summary>
    public double[] AboveNoise(int target, int source)
    {
        (double[] densities, double[] noise) = (Densities(target, source), Noise(target, source));
        int clearest = Enumerable.Range(0, noise.Length).MaxBy(bin => densities[bin] / noise[bin]);
        int end = clearest + Enumerable.Range(clearest, noise.Length - clearest).TakeWhile(bin => densities[bin] > 2 * noise[bin]).Count();
        densities.AsSpan(end).Fill(double.NaN);
        return densities;
    }

    /// <summary>How far the pair's density stands above that noise, summed over the bins.</summary>
    public double Strength(int target, int source) =>
        Densities(target, source).Zip(Noise(target, source), (density, noise) => Math.Abs(density) / noise).Sum();
}
