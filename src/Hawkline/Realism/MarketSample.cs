using Hawkline.Books;

namespace Hawkline.Realism;

/// <summary>What has its whole distribution measured. Prices are in ticks, sizes in shares, and durations in seconds.</summary>
internal enum Quantity
{
    Spread,
    Queue,
    Imbalance,
    Depth,

    /// <summary>From the best quote to the last level in view.</summary>
    Width,
    LimitSize,
    CancelSize,
    TradeSize,
    LimitDistance,
    CancelDistance,
    Wait,
    TradeWait,
    MoveWait,
    TimeToCancel,
    TimeToFill,
    AbsoluteMove1,
    AbsoluteMove10,
}

/// <summary>The sums that all statistics are made from, over some stretches of a real or a simulated market.</summary>
internal sealed class MarketSample(int levels)
{
    public const int MostSignLag = 100;

    /// <summary>In seconds. Each is a multiple of the first, which is the step at which the mid is sampled.</summary>
    public static readonly double[] ReturnLags = [0.1, 0.3, 1, 3, 10, 30, 60];

    public static readonly double[] ResponseLags = [0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30];

    public static readonly int[] Horizons = [10, 60];

    private readonly Histogram[] _histograms = Array.ConvertAll(Enum.GetValues<Quantity>(), _ => new Histogram());

    public double Seconds { get; set; }

    public long[] Counts { get; } = new long[OrderKind.Count];

    /// <summary>The size at each level, on either side.</summary>
    public Average[] Profile { get; } = new Average[levels];

    /// <summary>The mid's squared move, by <see cref="ReturnLags"/>.</summary>
    public Average[] Squares { get; } = new Average[ReturnLags.Length];

    /// <summary>The mid's move from just before a trade, in its direction, by <see cref="ResponseLags"/>.</summary>
    public Average[] Responses { get; } = new Average[ResponseLags.Length];

    /// <summary>The trades' sign, and then by lag its product with an earlier one.</summary>
    public Average[] Signs { get; } = new Average[MostSignLag + 1];

    /// <summary>By <see cref="Horizons"/>: whether the move from a real start lay in the simulated band.</summary>
    public Average[] Covered { get; } = new Average[Horizons.Length];

    /// <summary>By <see cref="Horizons"/>: that move's square.</summary>
    public Average[] StartSquares { get; } = new Average[Horizons.Length];

    public Histogram this[Quantity quantity] => _histograms[(int)quantity];

    private Average[][] Averages => [Profile, Squares, Responses, Signs, Covered, StartSquares];

    public static MarketSample Of(IReadOnlyList<MarketSample> parts)
    {
        var all = new MarketSample(parts[0].Profile.Length);
        foreach (MarketSample part in parts)
        {
            all.Merge(part);
        }

        return all;
    }

    public double Rate(int kind) => Counts[kind] / Seconds;

    /// <summary>The mid's standard deviation over a lag, scaled to one second as if it were a random walk.</summary>
    public double Volatility(int lag) => Math.Sqrt(Squares[lag].Mean / ReturnLags[lag]);

    /// <summary>The trade signs' autocorrelation, as a mean over these lags.</summary>
    public double SignCorrelation(int first, int last)
    {
        double square = Signs[0].Mean * Signs[0].Mean;
        return (Signs[first..(last + 1)].Average(lag => lag.Mean) - square) / (1 - square);
    }

    public void Merge(MarketSample other)
    {
        Seconds += other.Seconds;
        for (int kind = 0; kind < Counts.Length; kind++)
        {
            Counts[kind] += other.Counts[kind];
        }

        foreach ((Histogram own, Histogram more) in _histograms.Zip(other._histograms))
        {
            own.Merge(more);
        }

        foreach ((Average[] own, Average[] more) in Averages.Zip(other.Averages))
        {
            Average.Merge(own, more);
        }
    }
}
