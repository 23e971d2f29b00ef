namespace Hawkline.Predicting;

/// <summary>
/// A statistic of consecutive blocks of moments. Its interval is the jackknife's, leaving out one block at a time, so that any dependence
/// within a block is allowed for.
/// </summary>
internal abstract class BlockStatistic
{
    public const int Blocks = 20;

    /// <summary>With fewer blocks that have moments, there is no interval.</summary>
    private const int FewestBlocks = 5;

    public long[] Counts { get; } = new long[Blocks];

    /// <summary>The statistic with each block left out in turn, and last with all blocks.</summary>
    public abstract double[] Values();

    /// <summary>The interval of such values, or of their differences.</summary>
    public ScoreInterval Interval(double[] values)
    {
        double[] others = [.. values.Take(Blocks).Where((_, block) => Counts[block] > 0)];
        (double mean, int freedom) = (others.Sum() / others.Length, others.Length - 1);

        // The first terms of the expansion of Student's quantile.
        double reach =
            others.Length < FewestBlocks
                ? double.NaN
                : (1.96 + (2.372 / freedom) + (3.5 / freedom / freedom))
                    * Math.Sqrt(others.Sum(value => Math.Pow(value - mean, 2)) * freedom / others.Length);
        return new ScoreInterval(values[^1], values[^1] - reach, values[^1] + reach);
    }
}

/// <summary>A mean, or its square root.</summary>
internal sealed class BlockMean(bool root = false) : BlockStatistic
{
    private readonly double[] _sums = new double[Blocks];

    public void Add(int block, double value) => (_sums[block], Counts[block]) = (_sums[block] + value, Counts[block] + 1);

    public override double[] Values()
    {
        (double sum, long count) = (_sums.Sum(), Counts.Sum());
        IEnumerable<double> means = _sums.Zip(Counts, (part, moments) => (sum - part) / (count - moments)).Append(sum / count);
        return [.. root ? means.Select(mean => Math.Sqrt(Math.Max(0, mean))) : means];
    }
}

/// <summary>
/// The area under the ROC curve, from histograms of the chances, so that memory does not grow. Chances in one bin are tied.
/// </summary>
internal sealed class BlockAuc : BlockStatistic
{
    private const int Bins = 8192;

    private readonly (int Ups, int Downs)[][] _bins = [.. Enumerable.Range(0, Blocks).Select(_ => new (int, int)[Bins])];

    public void Add(int block, double chance, bool up)
    {
        ref (int Ups, int Downs) bin = ref _bins[block][Math.Clamp((int)(chance * Bins), 0, Bins - 1)];
        (bin, Counts[block]) = (up ? (bin.Ups + 1, bin.Downs) : (bin.Ups, bin.Downs + 1), Counts[block] + 1);
    }

    public override double[] Values()
    {
        var totals = new (double Pairs, double Ups, double Downs)[Blocks + 1];
        for (int bin = 0; bin < Bins; bin++)
        {
            (double ups, double downs) = (0, 0);
            foreach ((int Ups, int Downs)[] block in _bins)
            {
                (ups, downs) = (ups + block[bin].Ups, downs + block[bin].Downs);
            }

            for (int block = 0; block <= Blocks && ups + downs > 0; block++)
            {
                (int Ups, int Downs) own = block < Blocks ? _bins[block][bin] : default;
                (double pairs, double higher, double lower) = totals[block];
                totals[block] = (
                    pairs + ((ups - own.Ups) * (lower + ((downs - own.Downs) / 2))),
                    higher + ups - own.Ups,
                    lower + downs - own.Downs
                );
            }
        }

        return Array.ConvertAll(totals, total => total.Pairs / (total.Ups * total.Downs));
    }
}
