using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Models.History;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Fits the spec <c>market</c>: intensities for the kinds of order, by the ordinary fit of a history factor, a tree for each mark, and
/// last the factors that correct the closed loop.
/// </summary>
internal static class MarketFit
{
    private const int FewestEvents = 200,
        EnoughEvents = 10_000;

    /// <summary>Smaller than the usual network, since a simulation evaluates it at every event.</summary>
    private static readonly NetworkShape Shape = new([64], Members: 1);

    /// <param name="spec">The spec <c>market</c>.</param>
    /// <param name="episodes">Order books.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="fit">Fits an ordinary spec.</param>
    /// <param name="execution">The threads.</param>
    /// <param name="progress">Told as the work goes on.</param>
    public static FitResult Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Func<ModelSpec, EventSeries[], FitOptions, FitResult> fit,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var words = MarketSpec.Parse(spec.ToString());
        RefuseOthers(options);
        (OrderTape[] tapes, List<string> warnings) = ([.. episodes.Select(OrderTape.Of)], []);
        if (tapes.Length == 0)
        {
            throw new InputException("There is no episode to fit. Give an order book.");
        }

        BookView view = BookSurvey.Choose(episodes, tapes, words.Levels, warnings, execution.Cancellation);
        (var tallies, Order[] start) = (new BookTallies(view), []);
        var observer = new MarkObserver(tallies);
        var series = new EventSeries[tapes.Length];
        foreach ((int index, EventSeries episode) in episodes.Index())
        {
            var rows = new OrderSeries(episode, new BookReplay(episode, tapes[index], view), execution.Cancellation);
            start = Observe(episode, rows, observer, tallies) ?? start;
            series[index] = rows.ToSeries();
        }

        if (tallies.Totals is not { Seconds: > 0 } observed || observed.Counts.Sum() < FewestEvents || start.Length == 0)
        {
            throw new InputException(
                $"The window has {Words.Count((long)tallies.Totals.Counts.Sum(), "event")} of an open order book, and a market model needs "
                    + $"{Words.Count(FewestEvents)}, and better tens of thousands. Give a longer window."
            );
        }

        FitResult result = fit(
            IntensitySpec(spec, words, view),
            series,
            options with { Data = options.Data with { Scheme = MarketSpec.Scheme } }
        );
        (var trees, int inputs) = (new MarkTree[observer.Examples.Length], words.IsPoisson ? 1 : MarkContext.Names.Length);
        execution.For(trees.Length, (mark, _) => trees[mark] = TreeGrower.Grow(observer.Examples[mark], inputs));
        var book = new BookModel(view, trees, start, observed);
        var plan = new MarketPlan(result.Model, book);
        (double[] factors, BookTotals simulated) = RateCorrection.Run(plan, episodes, options.Seed, progress, execution.Cancellation);
        var model = new HawkesModel(result.Model.Intensities)
        {
            Data = result.Model.Data,
            Fit = result.Model.Fit,
            Book = book with { RateFactors = factors, Simulated = simulated },
        };
        return new FitResult(model, result.Score, result.Ranges, result.Regimes) { Detail = result.Detail, Errors = result.Errors }
            .WithWarnings([.. warnings, .. Shortfalls(observed, simulated)]);
    }

    /// <summary>The ordinary spec of the intensities, under the market's name. Buying and selling share the network.</summary>
    private static ModelSpec IntensitySpec(ModelSpec market, MarketSpec words, BookView view)
    {
        string factor = $" factor=neural({string.Join(',', BookInputs.NamesFor(view))}) symmetry=mirror";
        var inner = ModelSpec.Parse("kernel=none" + (words.IsPoisson ? "" : factor));
        return new ModelSpec(market.ToString(), inner.Expansion)
        {
            Cross = inner.Cross,
            Factor = inner.Factor,
            Mirror = inner.Mirror,
            Network = Shape,
        };
    }

    /// <summary>What the closed loop still gets wrong. A kind with few events is not judged.</summary>
    private static IEnumerable<string> Shortfalls(BookTotals real, BookTotals simulated)
    {
        double RatioOf(int kind) => simulated.Counts[kind] / simulated.Seconds * real.Seconds / real.Counts[kind];
        (string Name, double Ratio, double Tolerance)[] ratios =
        [
            .. Enumerable
                .Range(0, real.Counts.Length)
                .Where(kind => real.Counts[kind] >= 30)
                .Select(kind => ($"the rate of {OrderKind.Names[kind]}", RatioOf(kind), 0.25)),
            ("the mean spread", simulated.Spread / real.Spread, 0.15),
        ];
        string[] wrong =
        [
            .. ratios
                .Where(each => Math.Abs(each.Ratio - 1) > each.Tolerance)
                .Select(each => $"{each.Name} ({Words.Fixed(each.Ratio, 2)})"),
        ];
        if (wrong.Length > 0)
        {
            yield return $"Simulated over real, the market does not keep {Words.List(wrong)}. Fit a longer or a steadier window.";
        }

        if (real.Counts.Sum() < EnoughEvents)
        {
            yield return $"A market model needs some {Words.Count(EnoughEvents, "event")}, and the window has "
                + $"{Words.Count((long)real.Counts.Sum())}. Its paths will be only roughly like the market's.";
        }
    }

    private static void RefuseOthers(FitOptions options)
    {
        OptionName? other =
            options.Method != FitMethod.Mle ? OptionName.Method.With(options.MethodName)
            : options.Bootstrap > 0 ? OptionName.Bootstrap
            : options.Start is not null ? OptionName.Start
            : null;
        if (other is not null)
        {
            throw new InputException($"{other} does not apply to a market model, which has a fit of its own. Leave it out.");
        }
    }

    /// <summary>Plays an episode to the end of its window, and gives the orders that it ends with, if they make a book.</summary>
    private static Order[]? Observe(EventSeries episode, OrderSeries rows, MarkObserver observer, BookTallies tallies)
    {
        (Order[]? orders, BookState book, long origin) = (null, rows.Book, OrderTape.Nanoseconds(episode.Origin));
        foreach (Interval interval in episode.Intervals)
        {
            (long from, long to) = (
                origin + (long)Math.Round(interval.From * Stamp.Second),
                origin + (long)Math.Round(interval.To * Stamp.Second)
            );
            rows.PlayUntil(from, listener: null);
            tallies.Resume(from, book);
            rows.PlayUntil(to, observer);
            tallies.Pause(to);
            orders = book is { HasBothSides: true, Spread: > 0 }
                ? [.. OrdersOf(book, onBid: true), .. OrdersOf(book, onBid: false)]
                : orders;
        }

        return orders;
    }

    private static IEnumerable<Order> OrdersOf(BookState book, bool onBid) =>
        Enumerable
            .Range(1, Math.Min(book.View.Reach, book.Orders.Levels(onBid)))
            .SelectMany(level => book.Orders.Queue(onBid, book.Orders.Level(onBid, level).Price))
            .Select(order => order with { Id = 0, Size = Math.Max(1, Math.Round(order.Size)) });
}
