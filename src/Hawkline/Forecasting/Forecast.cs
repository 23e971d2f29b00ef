using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Forecasting;

/// <summary>What any model expects after a history, from paths that continue it. It uses nothing from the start on.</summary>
public sealed class Forecast
{
    /// <summary>The horizon is cut into this many equal parts, for the fans.</summary>
    internal const int Parts = 20;

    private const int UsualPaths = 10_000,
        FewestPaths = 200,
        Pilots = 32;

    private const double UsualEvents = 3e7;

    /// <summary>Many paths may explode, so each is judged sooner than a simulation is.</summary>
    private const int ExplosionPeriod = 100_000;

    private readonly SimulationPlan _plan;
    private readonly ForecastPath[] _paths;
    private readonly string? _priceWarning;
    private readonly MarketForecast? _market;

    internal Forecast(
        HawkesModel model,
        EventSeries input,
        ForecastOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        decimal from = options.From ?? input.Window.To;
        var ahead = new Window(from, from + options.Horizon);
        _market = model.Book is null ? null : new MarketForecast(model, input, ahead, execution.Cancellation);
        input = _market is null ? input : model.Prepare([input])[0];
        (Model, Signs, Past) = (model, PriceSigns.ByName(model.Types), Known(model, input, from, options.Horizon));
        var known = new Window(Past.Rows > 0 ? Past.Clock(Past.Times[0]) : from, from, IncludesEnd: true);
        _plan = new SimulationPlan(
            model,
            new SimulationOptions
            {
                From = from,
                To = from + options.Horizon,
                History = Past.With(window: known),
                Marks = Past.Rows > 0 ? Past.With(window: known) : null,
                Covariates = Past.Rows > 0 ? LastRow(Past) : null,
                Seed = options.Seed,
                ExplosionPeriod = ExplosionPeriod,
            }
        );
        Next = new NextEvent(model, Past, execution);
        ForecastPath Walk(int index) =>
            _market is null
                ? new(_plan, Signs, new RandomStream(options.Seed, index), execution.Cancellation)
                : new(model.Types.Count, _market.Walk(options.Seed, index), execution.Cancellation);
        double Pilot() => Enumerable.Range(0, Pilots).Average(index => (double)Walk(index).Events[^1]);
        _paths = new ForecastPath[options.Paths ?? (int)Math.Clamp(UsualEvents / _plan.Cost / Pilot(), FewestPaths, UsualPaths)];
        int done = 0;
        execution.For(_paths.Length, (index, _) =>
        {
            _paths[index] = Walk(index);
            progress?.Report(new WorkProgress("simulating", (double)Interlocked.Increment(ref done) / _paths.Length));
        });
        Counts = [.. model.Types.Select((_, type) => new Draws(_paths.Select(path => (double)path.Counts[type])))];
        (Total, Price) = (EventsBy(Parts), Signs is null ? null : PriceBy(Parts));
        Assumptions = [.. Assume(input)];
        _priceWarning = Signs is null || _market is not null
            ? null
            : HalfTickError.OfData(model, Signs, [Past.With(window: known)], "the history", (double)options.Horizon);
    }

    /// <summary>The shares at which quantiles are reported.</summary>
    internal static IReadOnlyList<double> Levels { get; } = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];

    /// <summary>The model. Lists by type are in the order of its types.</summary>
    public HawkesModel Model { get; }

    /// <summary>From the start to the horizon.</summary>
    public Window Window => _plan.Window;

    /// <summary>The rows that were known at the start.</summary>
    internal EventSeries Past { get; }

    internal PriceSigns? Signs { get; }

    /// <summary>The next event's type and waiting time.</summary>
    public NextEvent Next { get; }

    /// <summary>The number of simulated paths.</summary>
    public int Paths => _paths.Length;

    internal long Seed => _plan.Options.Seed;

    /// <summary>The number of events of each type within the horizon.</summary>
    public IReadOnlyList<Draws> Counts { get; }

    /// <summary>The same for all types together.</summary>
    public Draws Total { get; }

    /// <summary>The price's change over the horizon in ticks. Without a book, each move is half a tick. Null if no type moves it.</summary>
    public Draws? Price { get; }

    /// <summary>The mid and the tick at the start, in the currency, if the input is an order book or has its columns.</summary>
    internal (double Mid, double Tick)? Quote =>
        _market is not null ? _market.Quote
        : Latest("mid") is double mid
        && Latest("spread_bp") * Math.Abs(mid) / 1e4 / Latest("spread") is > 0 and < double.MaxValue and double tick
            ? (mid, (double)decimal.Round((decimal)tick, 12))
            : null;

    /// <summary>What was taken for granted, in sentences.</summary>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>The share of paths that were stopped before the horizon because their events multiply without bound.</summary>
    public double ExplodedShare => _paths.Average(path => path.Exploded ? 1.0 : 0);

    /// <summary>What a reader of the forecast should know.</summary>
    public IReadOnlyList<string> Warnings => [.. _market is null ? _plan.Warnings : [], .. OwnWarnings];

    private IEnumerable<string> OwnWarnings
    {
        get
        {
            if (ExplodedShare > 0)
            {
                string cause = Model.Structure.HasHistory ? "the history factor feeds on its own events" : "the model is supercritical";
                yield return $"{Words.Percent(ExplodedShare, 2)} of the paths exploded, since {cause}"
                    + $"{(_plan.Book.Follows ? " while its columns stay as they are" : "")}. "
                    + "They count as they stood when they were stopped, "
                    + $"so the means and the outermost quantiles are too small. Give a shorter {OptionName.Horizon}.";
            }

            if (_priceWarning is not null)
            {
                yield return _priceWarning;
            }
        }
    }

    /// <summary>Simulates paths that continue an episode.</summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">One episode, whose rows before the start are the history.</param>
    /// <param name="options">The start and the horizon.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">There is not exactly one episode, or it has no rows before the start.</exception>
    public static Forecast Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        ForecastOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(episodes);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        return episodes is [{ } only]
            ? new Forecast(model, only, options, Execution.With(options.Threads, cancellationToken), progress)
            : throw new InputException($"The input holds {Words.Count(episodes.Count, "episode")}. A forecast continues one: give that.");
    }

    /// <summary>The number of events in the first parts of the horizon.</summary>
    internal Draws EventsBy(int parts) => new(_paths.Select(path => (double)path.Events[parts]));

    internal Draws PriceBy(int parts) => new(_paths.Select(path => PriceSigns.HalfTick * path.Moves[parts]));

    /// <summary>The rows before the start, with learnt columns and without halts, and the horizon as their window.</summary>
    internal static EventSeries Known(HawkesModel model, EventSeries input, decimal from, decimal horizon)
    {
        int known = SimulatedPast.RowsKnown(input, from);
        if (known == 0 && (from < input.Window.From || model.Columns.Any()))
        {
            throw InputException.At(
                input.Name,
                $"there are no rows before {TimeText.Exact(from)} to forecast from. "
                    + $"The data covers {input.Window}; give a later {OptionName.ForecastFrom}."
            );
        }

        if (!(input.Offset(from + horizon) > input.Offset(from)))
        {
            throw new InputException(
                $"The horizon is too short for a clock that stands at {TimeText.Exact(from)}. Give a longer {OptionName.Horizon}."
            );
        }

        var past = new EventSeries(
            input.Name,
            input.Origin,
            [.. input.Times[..known]],
            [.. input.Codes[..known]],
            input.Types,
            [.. input.Columns.Where(column => !IsHalted(column)).Select(column => new PickedColumn(column, known, row => row))],
            window: null
        );
        return model.Prepare([past])[0].With(window: new Window(from, from + horizon));
    }

    private static bool IsHalted(Column column) => column.Name.Equals(EventSeries.HaltedColumn, StringComparison.OrdinalIgnoreCase);

    /// <summary>An empty cell keeps the label before it.</summary>
    private static PickedColumn LastValue(Column column)
    {
        int row = column.Length - 1;
        for (; row > 0 && column.IsBlank(row); row--) { }

        return new PickedColumn(column, 1, _ => row);
    }

    private static EventSeries LastRow(EventSeries past) =>
        new(
            past.Name,
            past.Origin,
            [past.Times[^1]],
            [EventSeries.NoType],
            past.Types,
            [.. past.Columns.Select(LastValue)],
            past.Window
        );

    private double? Latest(string column) =>
        Past.Rows > 0 && Past.TryGetColumn(column, out Column? found) && Words.TryNumber(found.TextAt(Past.Rows - 1), out double value)
            ? value
            : null;

    private IEnumerable<string> Assume(EventSeries input)
    {
        var codes = new CodeWords(Model);
        string Value(Column column) =>
            column.TextAt(0) is { Length: > 6 } text && Words.TryNumber(text, out double number) ? Words.Short(number) : column.TextAt(0);
        if (_market is not null)
        {
            yield return _market.Assumption;
        }
        else if (_plan.Book.Follows)
        {
            yield return "The model does not move these columns, so they are held at their last values for the whole horizon: "
                + $"{Words.List(_plan.Book.Followed.Select(column => codes.Reword($"{column.Name} = {Value(column)}")))}. "
                + "That suits a horizon over which they seldom change.";
        }

        if (Model.States is { } states)
        {
            yield return $"The state {states.Column} starts at {codes.Label(states.Column, states.Names[_plan.FirstState!.Value])}, "
                + "and moves by the model's transitions.";
        }

        if (_plan.Marks?.Source is not null)
        {
            yield return $"Each new event draws its marks ({Words.List(_plan.Marks.Drawn)}) from the earlier events of its type.";
        }

        if (Model.Structure.HasMovingBaseline && Window.To > Model.Fit?.Window.To)
        {
            yield return $"The baseline was fitted up to {TimeText.Exact(Model.Fit.Window.To)}, and is carried on past that.";
        }

        if (Window.From > input.Window.To)
        {
            yield return $"The input ends at {TimeText.Exact(input.Window.To)}, and nothing is taken to happen from then to the start.";
        }

        if (Past.Rows > 0 && input.Columns.FirstOrDefault(IsHalted)?.NumberAt(Past.Rows - 1) is not (null or 0))
        {
            yield return "Trading is halted at the start, and is taken to resume at once.";
        }

        if (Signs is not null && _market is null)
        {
            yield return $"The price moves {Signs}. Larger jumps are not modelled.";
        }

        yield return "The model's parameters are taken as exact.";
    }
}
