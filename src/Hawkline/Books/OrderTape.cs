using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Books;

/// <summary>The messages behind an episode of market data. Applied in order to an empty book, they rebuild the input's book.</summary>
/// <param name="Messages">With prices in the vendor's units.</param>
/// <param name="Levels">The levels that the input shows on a side, or <see cref="AllLevels"/>.</param>
internal sealed record OrderTape(List<OrderMessage> Messages, int Levels)
{
    public const int AllLevels = int.MaxValue;

    /// <summary>The column that carries the tape, so that it stays with the series whatever its window and other columns.</summary>
    public const string Carrier = "mid";

    /// <summary>The columns from which a tape of the best quotes can be made.</summary>
    public static readonly string[] QuoteColumns = [Carrier, "spread", "spread_bp", "bid_size", "ask_size", "size", "kind"];

    private const long UnitsPerCurrency = 1_000_000_000;

    /// <summary>The messages' time at the zero of the episode's clock.</summary>
    public long Midnight { get; init; }

    /// <summary>How many of the prices' units make one of the currency.</summary>
    public decimal PerCurrency { get; init; } = 1;

    /// <summary>The price step, in the currency.</summary>
    public decimal Tick { get; init; }

    /// <summary>The size that the messages count as 1.</summary>
    public decimal Lot { get; init; } = 1;

    /// <summary>Whether the orders were inferred from the best quotes.</summary>
    public bool IsFromQuotes { get; init; }

    public ReadOnlySpan<OrderMessage> Span => CollectionsMarshal.AsSpan(Messages);

    /// <summary>The reader's tape, or else one that is inferred from the best quotes.</summary>
    /// <exception cref="InputException">The episode has no order book.</exception>
    public static OrderTape Of(EventSeries episode) =>
        episode.TryGetColumn(Carrier, out Column? column) && column is TapeColumn carrier ? carrier.Tape : OfQuotes(episode);

    /// <summary>Each row's kind of level-1 event.</summary>
    public static int[] KindsOf(EventSeries episode)
    {
        Labels? labels = episode.TryGetColumn("kind", out Column? column) ? column.Labels : null;
        int[] kinds = [.. (labels?.Names ?? episode.Types).Select(name => Array.IndexOf(OrderKind.Names, name, 0, OrderKind.AtBest))];
        return kinds.Length == 0 || kinds.Max() >= 0
            ? Array.ConvertAll(labels?.Codes ?? episode.Codes.ToArray(), code => code < 0 ? OrderKind.None : kinds[code])
            : throw NoBook(episode, "kind");
    }

    public static long Nanoseconds(decimal time) => (long)decimal.Round(time * Stamp.Second);

    /// <summary>The series with this tape behind it.</summary>
    public EventSeries Attach(EventSeries episode) => episode.With(new TapeColumn(episode.GetColumn(Carrier), this));

    private static InputException NoBook(EventSeries episode, string column) =>
        new(
            $"{episode.Name} has no order book, which a market model needs: the column {Words.Quote(column)} is missing. "
                + "Give a file of orders, or of quotes and trades."
        );

    private static OrderTape OfQuotes(EventSeries episode)
    {
        Column Named(string name) => episode.TryGetColumn(name, out Column? column) ? column : throw NoBook(episode, name);
        (Column mid, Column spread, Column points) = (Named(Carrier), Named("spread"), Named("spread_bp"));
        (Column bids, Column asks, Column sizes) = (Named("bid_size"), Named("ask_size"), Named("size"));
        double tick = Enumerable
            .Range(0, episode.Rows)
            .Select(row => points.NumberAt(row) * Math.Abs(mid.NumberAt(row)) / 1e4 / spread.NumberAt(row))
            .FirstOrDefault(each => each is > 1e-12 and < 1e9, 1);
        (int[] kinds, double perUnit, var recorder) = (KindsOf(episode), LotsPerUnit([bids, asks, sizes]), new TapeRecorder());
        long origin = Nanoseconds(episode.Origin);
        for (int row = 0; row < episode.Rows; row++)
        {
            (double centre, double half) = (mid.NumberAt(row), spread.NumberAt(row) * tick / 2);
            PriceLevel Quote(double price, Column size) =>
                new((long)Math.Round(price * UnitsPerCurrency), Math.Round(size.NumberAt(row) * perUnit), 0);
            (PriceLevel bid, PriceLevel ask) = (Quote(centre - half, bids), Quote(centre + half, asks));
            if (bid.Price < ask.Price && bid.Size > 0 && ask.Size > 0)
            {
                long time = origin + (long)Math.Round(episode.Times[row] * Stamp.Second);
                recorder.Quote(time, kinds[row], Math.Round(sizes.NumberAt(row) * perUnit), bid, ask);
            }
        }

        return new OrderTape(recorder.Messages, Levels: 1)
        {
            PerCurrency = UnitsPerCurrency,
            Tick = decimal.Round((decimal)tick, 9) / 1.000000000000000000000000000m,
            Lot = 1 / (decimal)perUnit,
            IsFromQuotes = true,
        };
    }

    /// <summary>The smallest power of ten, up to 10⁸, that makes every size a whole number.</summary>
    private static double LotsPerUnit(Column[] sizes)
    {
        double perUnit = 1;
        foreach (double size in sizes.SelectMany(column => Enumerable.Range(0, column.Length).Select(column.NumberAt)))
        {
            while (perUnit < 1e8 && Math.Abs((size * perUnit) - Math.Round(size * perUnit)) > 1e-9 * Math.Max(1, size * perUnit))
            {
                perUnit *= 10;
            }
        }

        return perUnit;
    }

    private sealed class TapeColumn(Column values, OrderTape tape) : Column(values.Name, values.Length)
    {
        public OrderTape Tape => tape;

        public override double NumberAt(int row) => values.NumberAt(row);

        public override string TextAt(int row) => values.TextAt(row);
    }
}
