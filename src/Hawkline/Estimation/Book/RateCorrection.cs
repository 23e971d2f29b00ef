using Hawkline.Books;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Numerics;
using Hawkline.Simulation.Orders;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Finds the factors that make a market's closed loop keep the rates and the spread of its fitting window. Small errors of the fitted
/// intensities add up once they feed on their own events. It is stochastic approximation, after Robbins and Monro, with Polyak's average:
/// one long path runs in rounds, and after each the logarithms of the factors move against its errors.
/// </summary>
internal static class RateCorrection
{
    private const int Rounds = 100,
        EventsInRound = 10_000;

    public static (double[] Factors, BookTotals Simulated) Run(HawkesModel model, BookModel book, long seed, Execution execution, IProgress<WorkProgress>? progress)
    {
        BookTotals real = book.Observed;
        var flow = OrderFlow.WarmedUp(new MarketPlan(model, book), time: 0, seed);
        (double[] logs, double[] means) = (new double[book.View.Kinds], new double[book.View.Kinds]);
        for (int round = 0; round < Rounds; round++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            BookTotals simulated = Simulate(flow, Array.ConvertAll(logs, Math.Exp), EventsInRound);
            double gain = 0.1;
            double spread = Error(simulated.Spread, real.Spread);
            for (int kind = 0; kind < logs.Length; kind++)
            {
                double expected = real.Counts[kind] * simulated.Seconds / real.Seconds;
                double widens = OrderKind.EffectOf(kind) switch { OrderEffect.Improve => -1, OrderEffect.Withdraw or OrderEffect.TradeThrough => 1, _ => 0 };
                logs[kind] -= gain * (Error(simulated.Counts[kind] + 1, expected + 1) + (0.5 * widens * spread));
                means[kind] += round >= Rounds / 2 ? logs[kind] / (Rounds / 2) : 0;
            }

            progress?.Report(new WorkProgress("closing the loop", (round + 1.0) / Rounds));
        }

        double[] factors = Array.ConvertAll(means, Math.Exp);
        return (factors, Simulate(flow, factors, 20 * EventsInRound));
    }

    private static double Error(double simulated, double real) => Math.Min(1, (simulated / real) - 1);

    /// <summary>Runs for the time in which the data has so many events.</summary>
    private static BookTotals Simulate(OrderFlow flow, double[] factors, int events)
    {
        var tallies = new BookTallies(flow.Book.View);
        flow.Interrupt();
        flow.SetRateFactors(factors);
        flow.Exchange.Listener = tallies;
        tallies.Resume(flow.Time, flow.Book);
        long until = flow.Time + (long)(1e9 * events / flow.Plan.Book.Observed.Rate);
        for (int left = 4 * events; left > 0 && flow.Step(until);)
        {
            left--;
        }

        tallies.Pause(flow.Time);
        return tallies.Totals;
    }
}
