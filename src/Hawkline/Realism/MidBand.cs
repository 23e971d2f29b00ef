using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>
/// The simulated 90% band for the mid's move from one real moment. It runs from the second smallest of 39 moves to the second largest,
/// and so holds a 40th with a chance of 90%, or more where moves tie.
/// </summary>
/// <param name="start">The market at that moment.</param>
/// <param name="block">The block of the real window that the moment is in.</param>
/// <param name="realMids">By time. It has this moment and its horizons once the real window is played.</param>
internal sealed class MidBand(OrderFlow start, MarketSample block, Dictionary<long, double> realMids)
{
    public const int Paths = 40;

    /// <summary>By horizon and path.</summary>
    private readonly double[][] _moves = Array.ConvertAll(MarketSample.Horizons, _ => new double[Paths]);

    public double Time => (double)start.Time / Stamp.Second;

    /// <summary>The paths that had too many events, or crossed. They count as they stood when they were stopped.</summary>
    public int Stopped { get; private set; }

    public static IEnumerable<long> Ends(long time) => MarketSample.Horizons.Select(seconds => time + (seconds * Stamp.Second));

    /// <summary>Whether the band of the other moves holds this one, with its ends.</summary>
    public static bool Holds(IEnumerable<double> others, double move) =>
        others.Count(other => other <= move) >= 2 && others.Count(other => other >= move) >= 2;

    public double RealMove(int horizon) => realMids[Ends(start.Time).ElementAt(horizon)] - realMids[start.Time];

    public (double Low, double High) Band(int horizon)
    {
        double[] sorted = [.. Others(horizon, 0).Order()];
        return (sorted[1], sorted[^2]);
    }

    public void Simulate(long seed, int firstStream, double mostEvents, CancellationToken cancellation)
    {
        OrderFlow flow = start.Copy();
        for (int path = 0; path < Paths; path++)
        {
            flow.CopyFrom(start);
            flow.Reseed(seed, firstStream + path);
            (long events, long twiceMid) = (0, start.Book.TwiceMid);
            bool IsSound() => events < mostEvents && MarketRecorder.IsOpen(flow.Book);
            foreach ((int horizon, long end) in Ends(start.Time).Index())
            {
                for (; IsSound() && flow.Step(end); events++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    twiceMid = flow.Book.HasBothSides ? flow.Book.TwiceMid : twiceMid;
                }

                _moves[horizon][path] = (twiceMid - start.Book.TwiceMid) / 2.0;
            }

            Stopped += IsSound() ? 0 : 1;
        }
    }

    /// <summary>Adds the real move to its block, and each simulated one to the sample, against the band of the others.</summary>
    public void AddTo(MarketSample simulated)
    {
        for (int horizon = 0; horizon < _moves.Length; horizon++)
        {
            void Add(MarketSample sample, double move, int leftOut)
            {
                sample.Covered[horizon].Add(Holds(Others(horizon, leftOut), move) ? 1 : 0);
                sample.StartSquares[horizon].Add(move * move);
            }

            Add(block, RealMove(horizon), 0);
            for (int path = 0; path < Paths; path++)
            {
                Add(simulated, _moves[horizon][path], path);
            }
        }
    }

    private double[] Others(int horizon, int leftOut) => [.. _moves[horizon][..leftOut], .. _moves[horizon][(leftOut + 1)..]];
}
