using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>A market model's path over a span, with no agent in it.</summary>
internal sealed class MarketPath
{
    private readonly SimulationOptions _options;
    private readonly long _start,
        _end;
    private long _events;

    /// <exception cref="InputException">The span is empty, or the history has no book at its start.</exception>
    public MarketPath(HawkesModel model, SimulationOptions options, CancellationToken cancellation)
    {
        decimal from = options.From ?? options.History?.Window.To ?? 0;
        if (options.Parents || from >= options.To || options.To > RealMarket.LatestTime)
        {
            throw new InputException(
                options.Parents
                    ? $"A market model's events have no parents. Simulate it without {OptionName.Parents}."
                    : $"The simulation would start at {TimeText.Exact(from)} and end at {TimeText.Exact(options.To)}. "
                        + $"{OptionName.SimulationTo} is a time on the clock: give one after the start, "
                        + $"and below {Words.Count(RealMarket.LatestTime)}."
            );
        }

        (_options, Window, Flow) = (
            options,
            new Window(from, options.To),
            RealMarket.Start(new MarketPlan(model), options.History, from, options.Seed, cancellation)
        );
        (_start, _end) = (Flow.Time, OrderTape.Nanoseconds(options.To));
    }

    public OrderFlow Flow { get; }

    public Window Window { get; }

    public bool IsDone => Flow.Time >= _end;

    public WorkProgress Progress => new("simulating", (double)(Flow.Time - _start) / Math.Max(1, _end - _start));

    /// <summary>Which options had no effect, and what the start rests on.</summary>
    public IEnumerable<string> Warnings =>
        Sentences.Given([
            _options.Covariates is null
                ? null
                : $"A market model moves its own book, so {OptionName.Covariates} had no effect. To start from a real book, "
                    + $"give {OptionName.History}.",
            _options.Marks is null ? null : $"A market model draws its own sizes and prices, so {OptionName.Marks} had no effect.",
            _options.History?.Window.To < Window.From
                ? $"The history ends at {TimeText.Exact(_options.History.Window.To)}, and nothing is taken to happen from then "
                    + "to the start."
                : null,
        ]);

    /// <summary>The events at the best quotes, in batches of at most so many rows. The first row has the book at the start.</summary>
    public static IEnumerable<EventSeries> Batches(
        HawkesModel model,
        SimulationOptions options,
        int rows,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    ) => new MarketPath(model, options, cancellation).Batches(rows, progress, cancellation);

    /// <summary>Carries out the next event, or says that the span has no more.</summary>
    /// <exception cref="ExplosionException">There are more events than were allowed.</exception>
    public bool Step() =>
        Flow.Step(_end) && (++_events > _options.MaxEvents ? throw TooMany() : true);

    private ExplosionException TooMany() =>
        new(
            $"The simulation has more than {Words.Count(_events - 1, "event")}. "
                + $"Raise {OptionName.MaxEvents}, or give an earlier {OptionName.SimulationTo}."
        );

    private IEnumerable<EventSeries> Batches(int most, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        BookState book = Flow.Book;
        List<Row> rows = [new(Flow.Time, OrderKind.None, 0, book.Bid, book.Ask)];
        do
        {
            while (rows.Count < most && Step())
            {
                cancellation.ThrowIfCancellationRequested();
                if (book.Trend.Kind < OrderKind.AtBest)
                {
                    rows.Add(new Row(Flow.Time, book.Trend.Kind, book.Trend.Size, book.Bid, book.Ask));
                }
            }

            yield return ToSeries([.. rows]);
            rows.Clear();
            progress?.Report(Progress);
        } while (!IsDone);
    }

    private EventSeries ToSeries(Row[] rows)
    {
        (decimal origin, BookView view, string[] kinds) = (
            EventSeries.OriginFor(Window.From),
            Flow.Book.View,
            OrderKind.Names[..OrderKind.AtBest]
        );
        Column Numbers(string name, Func<Row, double> value) => new NumberColumn(name, rows.Length, row => value(rows[row]));
        double Size(double lots) => (double)((decimal)lots * view.Lot);
        Column[] columns =
        [
            new LabelColumn("kind", rows.Length, kinds, row => rows[row].Kind),
            Numbers("size", row => Size(row.Size)),
            Numbers("mid", row => (double)((row.Bid.Price + row.Ask.Price) * view.Tick / 2)),
            Numbers("bid_size", row => Size(row.Bid.Size)),
            Numbers("ask_size", row => Size(row.Ask.Size)),
            Numbers("imbalance", row => (row.Bid.Size - row.Ask.Size) / (row.Bid.Size + row.Ask.Size)),
            Numbers("spread", row => row.Ask.Price - row.Bid.Price),
            Numbers("spread_bp", row => 2e4 * (row.Ask.Price - row.Bid.Price) / Math.Max(1, Math.Abs(row.Bid.Price + row.Ask.Price))),
        ];
        long zero = OrderTape.Nanoseconds(origin);
        double[] times = Array.ConvertAll(rows, row => (row.Time - zero) / (double)Stamp.Second);
        return new EventSeries(
            "the simulated series", origin, times, Array.ConvertAll(rows, row => (short)row.Kind), kinds, columns, Window
        );
    }

    private sealed record Row(long Time, int Kind, double Size, PriceLevel Bid, PriceLevel Ask);
}
