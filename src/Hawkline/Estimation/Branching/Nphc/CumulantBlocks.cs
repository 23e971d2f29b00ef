using Hawkline.Empirical;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>The integrated cumulants of some data as a sum over blocks of time, which the bootstrap draws from.</summary>
/// <remarks>
/// Only windows that lie whole inside a run count. Each run is centred on its own mean rates, which takes a share w = 2H / T of the
/// window's sum away with them. So the second cumulant shrinks by 1 − w and the third by (1 − w)(1 − 2w), as a sample's variance and
/// third moment do, and those factors are divided out.
/// </remarks>
internal sealed class CumulantBlocks
{
    /// <summary>Sums more than 2H apart share no event, so blocks of this many H are nearly independent.</summary>
    public const int HalfWidthsInBlock = 10;

    private const int FewestBlocks = 8,
        MostBlocks = 200;

    /// <summary>The blocks are fewer where their matrices would hold more entries than this.</summary>
    private const double MostCells = 2e6;

    private readonly BlockSums[] _blocks;
    private readonly double[] _shares;
    private readonly double _halfWidth,
        _time,
        _secondTime,
        _thirdTime;

    /// <summary>Runs that are too short for the half-width are left out.</summary>
    public CumulantBlocks(EventRuns events, double halfWidth, Execution execution, Action<double>? progress = null)
    {
        EventRun[] runs = [.. events.Runs.Where(run => HalfWidths.Fits(halfWidth, run.Length))];
        (int types, double inner) = (events.Types.Length, runs.Sum(run => run.Length - (2 * halfWidth)));
        double wanted = Math.Max(
            FewestBlocks,
            Math.Min(inner / (HalfWidthsInBlock * halfWidth), Math.Min(MostBlocks, MostCells / types / types))
        );
        (EventRun Run, double From, double To)[] cuts = [.. runs.SelectMany(run => Cut(run, halfWidth, inner / wanted))];
        var sweeps = new WindowSweep?[execution.Threads];
        (Cuts, _blocks, _halfWidth) = (cuts, new BlockSums[cuts.Length], halfWidth);
        int done = 0;
        execution.For(cuts.Length, (block, worker) =>
        {
            _blocks[block] = (sweeps[worker] ??= new WindowSweep(types, execution)).Sum(
                cuts[block].Run,
                halfWidth,
                cuts[block].From,
                cuts[block].To
            );
            progress?.Invoke((double)Interlocked.Increment(ref done) / cuts.Length);
        });

        _shares = Array.ConvertAll(cuts, cut => 2 * halfWidth / cut.Run.Length);
        _time = runs.Sum(run => run.Length);
        for (int block = 0; block < cuts.Length; block++)
        {
            (_secondTime, _thirdTime) = (_secondTime + SecondTime(block), _thirdTime + ThirdTime(block));
        }

        Estimate = new Cumulants(
            [.. events.Types.Select((_, type) => runs.Sum(run => (double)run.Counts[type]) / _time)],
            Total(block => block.Second, _ => 1) / _secondTime,
            Total(block => block.Third, _ => 1) / _thirdTime
        );
    }

    public Cumulants Estimate { get; }

    public int Count => _blocks.Length;

    /// <summary>Each block's run, and the span of its windows' centres.</summary>
    public (EventRun Run, double From, double To)[] Cuts { get; }

    /// <summary>The cumulants of as many blocks, drawn with replacement.</summary>
    public Cumulants Resample(RandomStream random)
    {
        // How many more times than once each block is drawn, scaled up to undo the bootstrap's own shrinkage.
        double inflation = Math.Sqrt(Count / (Count - 1.0));
        double[] extra = [.. _blocks.Select(_ => -inflation)];
        for (int draw = 0; draw < Count; draw++)
        {
            extra[random.Next(Count)] += inflation;
        }

        return Reweighted(extra);
    }

    /// <summary>The cumulants with some blocks in a row left out, and the others reweighted to the same total.</summary>
    public Cumulants Without(int first, int count)
    {
        double[] extra = new double[Count];
        Array.Fill(extra, -Count / (double)(Count - count), first, count);
        return Reweighted(extra);
    }

    private static IEnumerable<(EventRun, double, double)> Cut(EventRun run, double halfWidth, double length)
    {
        (double from, double span) = (run.From + halfWidth, run.Length - (2 * halfWidth));
        int count = Math.Max(1, (int)Math.Round(span / length));
        return Enumerable.Range(0, count).Select(block => (run, from + (span * block / count), from + (span * (block + 1) / count)));
    }

    /// <summary>The cumulants when each block counts this many more times than once.</summary>
    private Cumulants Reweighted(double[] extra)
    {
        double Sum(Func<int, double> of) => extra.Select((times, block) => times * of(block)).Sum();
        (double[] mean, Matrix<double> covariance, Matrix<double> skewness) = Estimate;
        double[] surplus = [.. mean.Select((_, type) => Sum(block => _blocks[block].Surplus[type]))];

        // The draw has its own mean rates, and centring on those moves the third cumulant.
        var recentring = Matrix<double>.Build.Dense(mean.Length, mean.Length, (i, j) =>
            2 * _halfWidth * ((surplus[i] * covariance[j, j]) + (2 * surplus[j] * covariance[i, j]))
        );
        return new Cumulants(
            [.. mean.Select((rate, type) => Math.Max(rate / 4, rate + (surplus[type] / _time)))],
            covariance + ((Total(block => block.Second, block => extra[block]) - (Sum(SecondTime) * covariance)) / _secondTime),
            skewness + ((Total(block => block.Third, block => extra[block]) - (Sum(ThirdTime) * skewness) - recentring) / _thirdTime)
        );
    }

    private double SecondTime(int block) => _blocks[block].Length * (1 - _shares[block]);

    private double ThirdTime(int block) => SecondTime(block) * (1 - (2 * _shares[block]));

    private Matrix<double> Total(Func<BlockSums, Matrix<double>> part, Func<int, double> weight)
    {
        var total = Matrix<double>.Build.SameAs(part(_blocks[0]));
        for (int block = 0; block < Count; block++)
        {
            if (weight(block) is not 0 and double times)
            {
                Spans.AddScaled(total.AsColumnMajorArray(), times, part(_blocks[block]).AsColumnMajorArray());
            }
        }

        return total;
    }
}

/// <summary>
/// What the windows whose centres lie in one block of time add to the cumulants. M is the counting process less its mean, and X(t) is
/// its sum over (t − H, t + H].
/// </summary>
/// <param name="Length">The block's length.</param>
/// <param name="Surplus">∫ dM_i: the block's events less those that the mean rate gives.</param>
/// <param name="Second">∫ X_j dM_i, averaged over the two choices of centre.</param>
/// <param name="Third">∫ X_j X_j dM_i, averaged over the three choices of centre.</param>
internal sealed record BlockSums(double Length, double[] Surplus, Matrix<double> Second, Matrix<double> Third);
