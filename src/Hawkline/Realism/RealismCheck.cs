using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation.Orders;

namespace Hawkline.Realism;

/// <summary>Simulated markets beside the real one, over a window of a real day. They start from its book, and see nothing later.</summary>
public sealed class RealismCheck
{
    private readonly List<RealismStatistic> _statistics = [];
    private readonly List<(string Name, string Reason)> _leftOut = [];

    private RealismCheck(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        RealismOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Episodes = episodes;
        EventSeries episode = episodes[^1];
        decimal fitEnd = model.Fit?.Window.To ?? episode.Window.From;
        decimal to = options.To ?? episode.Window.To;
        decimal from = options.From ?? (fitEnd > episode.Window.From && fitEnd < to ? fitEnd : episode.Window.From);
        progress?.Report(new WorkProgress("measuring the real market", 0));
        var plan = new MarketPlan(model);
        RealWindow = new RealWindow(plan, episode, new Window(from, to), options.Starts, execution.Cancellation);
        Fitted = model.Fit is null ? null : FindFitted(plan, episode, model.Fit.Window, execution.Cancellation);
        (Model, Seed, Runs) = (model, options.Seed, new SimulatedRuns(RealWindow, options, execution, progress));
        Real = MarketSample.Of(RealWindow.Recorder.Blocks);
        Compare();
    }

    /// <summary>The market model.</summary>
    public HawkesModel Model { get; }

    /// <summary>What was compared: the longest part of the window that was asked for in which the market is open.</summary>
    public Window Window => RealWindow.Window;

    /// <summary>The number of simulated runs of that window.</summary>
    public int Paths => Runs.Count;

    /// <summary>The runs with ten times the events, the mean spread or the mean depth of both the real and the fitting window.</summary>
    public int RanAway => Runs.RanAway;

    /// <summary>The runs with a tenth of the events of both windows, or with a silence ten times the real window's longest.</summary>
    public int Died => Runs.Died;

    /// <summary>The runs in which the bid ever reached the ask, or a side was empty.</summary>
    public int Crossed => Runs.Crossed;

    /// <summary>Those that the input can give.</summary>
    public IReadOnlyList<RealismStatistic> Statistics => _statistics.AsReadOnly();

    /// <summary>The statistics that it cannot give, each with the reason.</summary>
    public IReadOnlyList<(string Name, string Reason)> LeftOut => _leftOut.AsReadOnly();

    /// <summary>In sentences: whether the runs were stable, and what the simulator gets wrong, with the worst first.</summary>
    public IReadOnlyList<string> Findings => [.. RealismFindings.Of(this)];

    internal IReadOnlyList<EventSeries> Episodes { get; }

    internal long Seed { get; }

    internal RealWindow RealWindow { get; }

    internal MarketSample Real { get; }

    /// <summary>The fitting window, if the input holds it.</summary>
    internal MarketSample? Fitted { get; }

    internal SimulatedRuns Runs { get; }

    /// <summary>Measures a real window, and simulations of it, in the same way.</summary>
    /// <param name="model">A market model.</param>
    /// <param name="episodes">Read whole, with the model's <see cref="HawkesModel.Data"/>. Of several, the last is compared.</param>
    /// <param name="options">The window and the number of paths. Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">It is no market model, or the episode has no book with enough events in the window.</exception>
    public static RealismCheck Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        RealismOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(episodes);
        options ??= new RealismOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        if (model.Book is null)
        {
            throw new InputException(
                "This is no market model: it has no order book to set beside the real one. "
                    + $"Fit one with {OptionName.Model.With("market")}, or judge this one with {OptionName.ScoreCommand}."
            );
        }

        return episodes.Count > 0
            ? new RealismCheck(model, episodes, options, Execution.With(options.Threads, cancellationToken), progress)
            : throw new ArgumentException("Give an episode.", nameof(episodes));
    }

    /// <summary>The input is taken for the day that was fitted if it has the same events in those hours, to one in a thousand.</summary>
    private static MarketSample? FindFitted(MarketPlan plan, EventSeries episode, Window window, CancellationToken cancellation)
    {
        try
        {
            var sample = MarketSample.Of(new RealWindow(plan, episode, window, starts: 0, cancellation).Recorder.Blocks);
            double misses = plan.Book.Observed.Counts.Zip(sample.Counts, (fitted, found) => Math.Abs(fitted - found)).Sum();
            return misses <= 2 + (1e-3 * sample.Counts.Sum()) ? sample : null;
        }
        catch (InputException)
        {
            // The input has no market in those hours.
            return null;
        }
    }

    private void Compare()
    {
        (MarketSample First, MarketSample Second)[] halves = [.. RealWindow.Halves()];
        foreach (Statistic statistic in Statistic.All(Model.Book!, RealWindow.Seconds))
        {
            double[] floors = [.. halves.Select(pair => statistic.Distance(pair.First, pair.Second)).Where(double.IsFinite)];
            if (statistic.NeedsDepth && Model.Book!.View.Levels == 1)
            {
                _leftOut.Add((statistic.Name, "the model follows only the best quotes, so it sees no depth and no order's whole life"));
            }
            else if (statistic.Observations(Real) < Statistic.Fewest || !double.IsFinite(statistic.Value(Real)) || floors.Length == 0)
            {
                _leftOut.Add((statistic.Name, "the real window gives too few observations"));
            }
            else
            {
                _statistics.Add(new RealismStatistic(statistic, Real, Runs.Sample, Fitted, floors.Average()));
            }
        }
    }
}
