using Hawkline.Books;
using Hawkline.Models.Book;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>How two values of a statistic are set apart.</summary>
internal enum Metric
{
    /// <summary>The largest gap between two distribution functions.</summary>
    KolmogorovSmirnov,

    /// <summary>The difference over the larger.</summary>
    Relative,
    Absolute,
}

/// <summary>The definition of one statistic.</summary>
/// <param name="Name">Its name in the JSON.</param>
/// <param name="Title">What it is, in words that can follow "the".</param>
/// <param name="Unit">That of its value, or empty.</param>
/// <param name="Value">The figure.</param>
/// <param name="Observations">How many observations the figure rests on.</param>
internal sealed record Statistic(
    string Name,
    string Title,
    string Unit,
    Func<MarketSample, double> Value,
    Func<MarketSample, double> Observations
)
{
    /// <summary>One value may be a quarter above the other.</summary>
    public const double RelativeTolerance = 0.2;

    /// <summary>The fewest real observations that are judged.</summary>
    public const int Fewest = 20;

    public const string Seconds = "s",
        Share = "share";

    public Metric Metric { get; private init; } = Metric.Relative;

    /// <summary>Set if the whole distribution is compared.</summary>
    public Quantity? Distribution { get; private init; }

    /// <summary>Set for the rate of a kind of event.</summary>
    public int? Kind { get; private init; }

    /// <summary>Its value in the fitting window, where the model file has that.</summary>
    public double? Fitted { get; private init; }

    /// <summary>Whether it needs more than the best quotes.</summary>
    public bool NeedsDepth { get; private init; }

    /// <summary>From the real and the simulated value, the distance that is too small to matter.</summary>
    public Func<double, double, double> Tolerance { get; private init; } = (_, _) => RelativeTolerance;

    public static double Relative(double first, double second) =>
        first == second ? 0 : Math.Abs(first - second) / Math.Max(Math.Abs(first), Math.Abs(second));

    /// <summary>All statistics, in the order of the tables, for a real window of this length.</summary>
    public static Statistic[] All(BookModel model, double seconds) =>
        [
            .. Rates(model, seconds),
            .. OfBook(model.Observed, (double)model.View.Lot),
            .. OfOrders(),
            .. OfPrices(),
            .. OfTrades(),
            .. OfStarts(),
        ];

    public double Distance(MarketSample first, MarketSample second) =>
        Distribution is { } quantity ? first[quantity].DistanceTo(second[quantity])
        : Metric == Metric.Relative ? Relative(Value(first), Value(second))
        : Math.Abs(Value(first) - Value(second));

    /// <summary>A value with its unit.</summary>
    public string Text(double value) =>
        !double.IsFinite(value) ? Words.NotAvailable
        : Unit == Seconds ? TimeText.Duration(value)
        : Unit == Share ? Words.Percent(value)
        : $"{Words.Short(value)} {Unit}".TrimEnd();

    /// <summary>A difference that Poisson counts would often show does not matter either.</summary>
    private static IEnumerable<Statistic> Rates(BookModel model, double seconds)
    {
        Statistic Rate(string name, string title, Func<MarketSample, double> value, double fitted) =>
            new(name, $"rate of {title}", "a second", value, _ => Fewest)
            {
                Fitted = fitted,
                Tolerance = (real, simulated) => Math.Max(RelativeTolerance, 3 / Math.Sqrt(seconds * Math.Max(real, simulated))),
            };
        Statistic OfKind(int kind, double fitted) =>
            Rate($"rate:{OrderKind.Names[kind]}", KindInWords(kind), sample => sample.Rate(kind), fitted) with { Kind = kind };

        return
        [
            Rate("rate", "all events", sample => sample.Counts.Sum() / sample.Seconds, model.Observed.Rate),
            .. model.Observed.Counts.Select((count, kind) => OfKind(kind, count / model.Observed.Seconds)),
        ];
    }

    private static string KindInWords(int kind)
    {
        string side = OrderKind.IsOnBid(kind) ? "bid" : "ask";
        string words = OrderKind.EffectOf(kind) switch
        {
            OrderEffect.TradeThrough => "trades that empty",
            OrderEffect.Improve => "orders that improve",
            OrderEffect.Withdraw => "cancellations that empty",
            OrderEffect.Trade => "other trades at",
            OrderEffect.Join => "orders that join",
            OrderEffect.Cancel => "other cancellations at",
            OrderEffect.AddBehind => "orders behind",
            _ => "cancellations behind",
        };
        return $"{words} the {side} ({OrderKind.Names[kind]})";
    }

    private static Statistic[] OfBook(BookTotals fitted, double lot) =>
        [
            Whole("spread", "spread", "ticks", Quantity.Spread) with { Fitted = fitted.Spread },
            Whole("queue", "queue at a best quote", "shares", Quantity.Queue) with { Fitted = lot * fitted.Queue },
            Whole("imbalance", "absolute imbalance", "", Quantity.Imbalance),
            Whole("depth", "depth of a side", "shares", Quantity.Depth) with { Fitted = lot * fitted.Volume, NeedsDepth = true },
            Whole("width", "width of a side", "ticks", Quantity.Width) with { NeedsDepth = true },
        ];

    private static Statistic[] OfOrders() =>
        [
            Whole("limitSize", "size of a limit order", "shares", Quantity.LimitSize),
            Whole("cancelSize", "size of a cancellation", "shares", Quantity.CancelSize),
            Whole("tradeSize", "size of a trade", "shares", Quantity.TradeSize),
            Whole("limitDistance", "distance of a limit order from the best", "ticks", Quantity.LimitDistance) with { NeedsDepth = true },
            Whole("cancelDistance", "distance of a cancellation from the best", "ticks", Quantity.CancelDistance) with
            {
                NeedsDepth = true,
            },
            Whole("wait", "wait between events", Seconds, Quantity.Wait),
            Whole("tradeWait", "wait between trades", Seconds, Quantity.TradeWait),
            Whole("moveWait", "wait between moves of the mid", Seconds, Quantity.MoveWait),
            Whole("timeToCancel", "lifetime of a cancelled order", Seconds, Quantity.TimeToCancel) with { NeedsDepth = true },
            Whole("timeToFill", "lifetime of a filled order", Seconds, Quantity.TimeToFill) with { NeedsDepth = true },
        ];

    /// <summary>The samples of the mid overlap, so a lag's observations are the times that it fits into the window.</summary>
    private static IEnumerable<Statistic> OfPrices()
    {
        foreach ((int lag, Quantity moves) in ((int, Quantity)[])[(1, Quantity.AbsoluteMove1), (10, Quantity.AbsoluteMove10)])
        {
            yield return Whole(AtLag("move", lag), $"absolute move in {Lag(lag)}", "ticks", moves) with
            {
                Observations = sample => Math.Round(sample.Seconds) / lag,
            };
            yield return new(
                AtLag("tail", lag),
                $"mean of the largest 1% of moves in {Lag(lag)}",
                "ticks",
                sample => sample[moves].TailMean(0.01),
                sample => Math.Round(sample.Seconds) / lag / 5
            );
        }

        foreach (double lag in (double[])[0.1, 1, 10, 60])
        {
            int at = Array.IndexOf(MarketSample.ReturnLags, lag);
            yield return new(
                AtLag("volatility", lag),
                $"volatility over {Lag(lag)}",
                "ticks/√s",
                sample => sample.Volatility(at),
                sample => Math.Round(sample.Seconds) / lag
            );
        }
    }

    private static IEnumerable<Statistic> OfTrades()
    {
        foreach ((int first, int last) in ((int, int)[])[(1, 1), (2, 10), (11, MarketSample.MostSignLag)])
        {
            string lags = first == last ? Words.Count(first) : $"{Words.Count(first)}-{Words.Count(last)}";
            yield return new(
                $"signCorrelation:{lags}",
                $"correlation of trade signs at {(first == last ? "lag" : "lags")} {lags}",
                "",
                sample => sample.SignCorrelation(first, last),
                sample => sample.Signs[last].Weight / 5
            )
            {
                Metric = Metric.Absolute,
                Tolerance = (_, _) => 0.05,
            };
        }

        foreach (double lag in (double[])[0.01, 1, 10])
        {
            int at = Array.IndexOf(MarketSample.ResponseLags, lag);
            yield return new(
                AtLag("response", lag),
                $"response to a trade after {Lag(lag)}",
                "ticks",
                sample => sample.Responses[at].Mean,
                sample => sample.Responses[at].Weight
            );
        }
    }

    private static IEnumerable<Statistic> OfStarts()
    {
        foreach ((int at, int lag) in MarketSample.Horizons.Index())
        {
            double Starts(MarketSample sample) => sample.Covered[at].Weight;
            yield return new(
                AtLag("coverage", lag),
                $"coverage of the 90% band after {Lag(lag)}",
                Share,
                sample => sample.Covered[at].Mean,
                Starts
            )
            {
                Metric = Metric.Absolute,
                Tolerance = (_, _) => 0.07,
            };
            yield return new(
                AtLag("deviation", lag),
                $"standard deviation of the mid after {Lag(lag)}",
                "ticks",
                sample => Math.Sqrt(sample.StartSquares[at].Mean),
                Starts
            );
        }
    }

    private static string AtLag(string name, double seconds) => $"{name}:{Words.Exact(seconds)}s";

    private static string Lag(double seconds) => $"{Words.Exact(seconds)} s";

    private static Statistic Whole(string name, string title, string unit, Quantity quantity) =>
        new(
            name,
            title,
            unit,
            sample => unit == Seconds ? sample[quantity].Quantile(0.5) : sample[quantity].Mean,
            sample => sample[quantity].Count
        )
        {
            Metric = Metric.KolmogorovSmirnov,
            Distribution = quantity,
            Tolerance = (_, _) => 0.1,
        };
}
