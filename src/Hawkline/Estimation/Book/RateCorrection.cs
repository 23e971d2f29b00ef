using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models.Book;
using Hawkline.Simulation.Orders;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Finds the factors that make a market's closed loop keep the rates, the spread and the depth of its fitting window, with no drift.
/// Small errors of the fitted intensities add up once they feed on their own events. It is stochastic approximation with averaging:
/// paths run in rounds, and after each the logarithms of the factors move against its errors.
/// </summary>
internal sealed class RateCorrection
{
    private const int EventsInRound = 10_000,
        Starts = 4,
        CheckingRounds = 30;

    /// <summary>As many rounds as make this many windows, within bounds. The window's own errors then outweigh those of the runs.</summary>
    private const int Windows = 50,
        FewestRounds = 60,
        MostRounds = 160;

    /// <summary>
    /// The step for a relative error of 1, and how much an error of the depth counts beside one of a rate or of the spread.
    /// </summary>
    private const double Gain = 0.08,
        DepthWeight = 0.3;

    /// <summary>How strongly the factors of opposite kinds are drawn together, where the counts cannot tell them apart.</summary>
    private const double SymmetryWeight = 0.05;

    /// <summary>A factor stays within this one's logarithm of 1.</summary>
    private const double LargestLog = 2;

    private const double LargestTilt = 0.1;

    private readonly BookTotals _real;

    /// <summary>Paths at each third of the window and twice at its end, which take turns to start a run.</summary>
    private readonly OrderFlow[] _starts;
    private readonly OrderFlow _flow;
    private readonly long _seed;
    private readonly int _roundsInRun;
    private int _round;

    /// <summary>The share by which buying pressure is aimed below the window's, and selling above, so that its trend is no drift.</summary>
    private double _tilt;

    private RateCorrection(MarketPlan plan, IReadOnlyList<EventSeries> episodes, long seed, CancellationToken cancellation)
    {
        (_real, _seed, _starts) = (plan.Book.Observed, seed, [.. StartsOf(plan, episodes, seed, cancellation)]);
        (_flow, _roundsInRun) = (_starts[0].Copy(), (int)Math.Clamp(Math.Ceiling(_real.Counts.Sum() / EventsInRound), 2, 10));
    }

    /// <summary>The factors, and what further runs with them gave.</summary>
    public static (double[] Factors, BookTotals Simulated) Run(
        MarketPlan plan,
        IReadOnlyList<EventSeries> episodes,
        long seed,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        var runs = new RateCorrection(plan, episodes, seed, cancellation);
        BookView view = plan.Book.View;
        (double[] logs, double[] means, var check) = (new double[view.Kinds], new double[view.Kinds], new BookTallies(view));
        int rounds = (int)Math.Clamp(Windows * runs._real.Counts.Sum() / EventsInRound, FewestRounds, MostRounds);
        for (int round = 0; round < rounds + CheckingRounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new WorkProgress("correcting the rates", (double)round / (rounds + CheckingRounds)));
            BookTallies tallies = round < rounds ? new BookTallies(view) : check;
            runs.Simulate(round < rounds ? logs : means, tallies);
            BookTotals simulated = tallies.Totals;
            double[] apart = [.. logs.Select((log, kind) => log - logs[kind ^ 1])];
            for (int kind = 0; kind < logs.Length && round < rounds; kind++)
            {
                double error = runs.ErrorOf(kind, simulated) + (SymmetryWeight * apart[kind]);
                logs[kind] = Math.Clamp(logs[kind] - (Gain * error), -LargestLog, LargestLog);
                means[kind] += round >= rounds / 4 ? logs[kind] / (rounds - (rounds / 4)) : 0;
            }
        }

        return (Array.ConvertAll(means, Math.Exp), check.Totals);
    }

    private static List<OrderFlow> StartsOf(MarketPlan plan, IReadOnlyList<EventSeries> episodes, long seed, CancellationToken cancellation)
    {
        EventSeries episode = episodes.MaxBy(each => each.EndRow - each.FirstRow)!;
        (var real, Window window, List<OrderFlow> starts) = (new RealMarket(plan, episode), episode.Window, []);
        for (int start = 1; start <= Starts; start++)
        {
            real.AdvanceTo(RealMarket.Moment(window.From + ((window.To - window.From) * Math.Min(1, start / (Starts - 1m)))), cancellation);
            starts.Add(real.CanBranch ? real.Branch(seed) : OrderFlow.WarmedUp(plan, time: 0, seed, start));
        }

        return starts;
    }

    private static double Relative(double simulated, double real) => Math.Min(1, (simulated / real) - 1);

    /// <summary>The error of a kind's own count, and those of the quantities that its events raise or lower.</summary>
    private double ErrorOf(int kind, BookTotals simulated)
    {
        double spread = Relative(simulated.Spread, _real.Spread),
            queue = DepthWeight * Relative(simulated.Queue, _real.Queue),
            density = DepthWeight * Relative(simulated.Volume / simulated.Span, _real.Volume / _real.Span),
            expected = _real.Counts[kind] * (OrderKind.PressesUp(kind) ? 1 - _tilt : 1 + _tilt) * simulated.Seconds / _real.Seconds;
        return Math.Min(3, (simulated.Counts[kind] - expected) / (expected + 1))
            + OrderKind.EffectOf(kind) switch
            {
                OrderEffect.TradeThrough or OrderEffect.Withdraw => spread,
                OrderEffect.Improve => -spread,
                OrderEffect.Join => queue,
                OrderEffect.Cancel => -queue,
                OrderEffect.AddBehind => density,
                OrderEffect.CancelBehind => -density,
                _ => 0,
            };
    }

    /// <summary>Runs for the time in which the data has a round's events.</summary>
    private void Simulate(double[] logFactors, BookTallies tallies)
    {
        if (Math.DivRem(_round++, _roundsInRun) is (int run, 0))
        {
            _flow.CopyFrom(_starts[run % Starts]);
            _flow.Reseed(_seed, run);
        }

        _flow.Interrupt();
        _flow.SetRateFactors(Array.ConvertAll(logFactors, Math.Exp));
        _flow.Exchange.Listener = tallies;
        tallies.Resume(_flow.Time, _flow.Book);
        long until = _flow.Time + (long)(1e9 * Math.Min(1e8, EventsInRound / _real.Rate));
        (long first, double travelled) = (_flow.Book.TwiceMid, 1);
        for ((int left, long mid) = (4 * EventsInRound, first); left > 0 && _flow.Step(until); left--, mid = _flow.Book.TwiceMid)
        {
            travelled += Math.Abs(_flow.Book.TwiceMid - mid);
        }

        _tilt = Math.Clamp(_tilt + (Gain * (_flow.Book.TwiceMid - first) / travelled), -LargestTilt, LargestTilt);
        tallies.Pause(_flow.Time);
    }
}
