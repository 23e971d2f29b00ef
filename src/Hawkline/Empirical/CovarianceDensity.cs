using System.Numerics;
using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Empirical;

/// <summary>
/// The covariance density c(u) = Cov(dN_target(t + u), dN_source(t)) / dt du, averaged over bins of lags. Each unbroken span is
/// centred on its own mean rates, and a lag is weighed by the time in which it can be seen. The cost is events × bins, whatever the lags.
/// </summary>
internal sealed class CovarianceDensity
{
    private const int EventsBetweenChecks = 1 << 16;

    /// <summary>For each edge, the centred pairs at lags up to it, by source and then target.</summary>
    private readonly double[][] _pairs;
    private readonly double[] _exposures;
    private readonly double _time;
    private readonly int _stride;

    /// <param name="events">The data.</param>
    /// <param name="edges">Lags that rise from 0. A bin includes its upper edge.</param>
    /// <param name="execution">The threads to use.</param>
    /// <param name="progress">Takes the share that is done.</param>
    public CovarianceDensity(EventRuns events, double[] edges, Execution execution, Action<double>? progress = null)
    {
        (Types, Edges, MeanIntensity, _time) = (events.Types, edges, events.MeanIntensity(), events.ObservedTime);
        _stride = (Types.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_pairs, _exposures) = (new double[edges.Length][], new double[edges.Length]);
        int done = 0;
        execution.For(edges.Length, (edge, _) =>
        {
            _pairs[edge] = new double[Types.Length * _stride];
            foreach (EventRun run in events.Runs)
            {
                double lag = Math.Min(edges[edge], run.Length);
                AddPairs(run, lag, _pairs[edge], execution.Cancellation);
                _exposures[edge] += Centre(run, lag, _pairs[edge]);
            }

            progress?.Invoke((double)Interlocked.Increment(ref done) / edges.Length);
        });
    }

    public string[] Types { get; }

    public double[] Edges { get; }

    public int Bins => Edges.Length - 1;

    public double[] MeanIntensity { get; }

    public static CovarianceDensity Of(IReadOnlyList<EventSeries> episodes, double[] edges, Execution execution) =>
        new(new EventRuns(episodes), edges, execution);

    /// <summary>Zero for lags that no span is long enough to show.</summary>
    public double Density(int target, int source, int bin) =>
        _exposures[bin + 1] - _exposures[bin] is > 0 and double exposure
            ? (_pairs[bin + 1][(source * _stride) + target] - _pairs[bin][(source * _stride) + target]) / exposure
            : 0;

    /// <summary>The mass at lag 0: the rate of pairs that share a timestamp, each event with itself included.</summary>
    public double Instant(int first, int second) =>
        ((_pairs[0][(first * _stride) + second] + _pairs[0][(second * _stride) + first]) / _time)
        + (first == second ? MeanIntensity[first] : 0);

    /// <summary>Slides a window of the later events up to the lag, and adds its counts to the row of each source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(EventRun run, double lag, double[] pairs, CancellationToken cancellation)
    {
        ReadOnlySpan<double> times = run.Times;
        ReadOnlySpan<short> codes = run.Codes;
        (double[] window, int stride) = (new double[_stride], _stride);
        for (int source = 0, end = 0; source < times.Length; source++)
        {
            if (source % EventsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            for (double limit = times[source] + lag; end < times.Length && times[end] <= limit; end++)
            {
                window[codes[end]]++;
            }

            window[codes[source]]--;
            if (end > source + 1)
            {
                for (int at = 0, row = codes[source] * stride; at < stride; at += Vector<double>.Count)
                {
                    (new Vector<double>(pairs, row + at) + new Vector<double>(window, at)).CopyTo(pairs, row + at);
                }
            }
        }
    }

    /// <summary>
    /// Takes the means off both ends of each pair, and returns the area of the pairs of times that are at most the lag apart.
    /// </summary>
    private double Centre(EventRun run, double lag, double[] pairs)
    {
        // The lags that each type's events can see ahead of them and behind them.
        double[] ahead = Array.ConvertAll(run.Counts, count => count * lag),
            behind = [.. ahead],
            rates = run.Rates();
        for (int at = 0; at < run.Events && run.Times[at] - run.From < lag; at++)
        {
            behind[run.Codes[at]] -= lag - (run.Times[at] - run.From);
        }

        for (int at = run.Events - 1; at >= 0 && run.To - run.Times[at] < lag; at--)
        {
            ahead[run.Codes[at]] -= lag - (run.To - run.Times[at]);
        }

        double area = lag * (run.Length - (lag / 2));
        for (int source = 0; source < rates.Length; source++)
        {
            for (int target = 0; target < rates.Length; target++)
            {
                pairs[(source * _stride) + target] -=
                    (rates[target] * ahead[source]) + (rates[source] * (behind[target] - (rates[target] * area)));
            }
        }

        return area;
    }
}
