using Hawkline.Models.Book;
using Hawkline.Numerics;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>Runs of the whole window from the real book at its start, and the bands' short paths, measured together.</summary>
internal sealed class SimulatedRuns
{
    /// <summary>A run has run away or died when it is this many times beyond both the real window and the fitting window.</summary>
    public const int Factor = 10;

    private const int UsualRuns = 20,
        FewestRuns = 4,
        PathsKept = 8;

    private const double UsualEvents = 5e6;

    private readonly List<double> _moves = [];
    private readonly RealWindow _real;
    private readonly BookTotals _fitted;
    private readonly (double Least, double Most) _rates;
    private readonly (double Spread, double Depth) _largest;

    public SimulatedRuns(RealWindow real, RealismOptions options, Execution execution, IProgress<WorkProgress>? progress)
    {
        (BookModel model, var sample) = (real.Start.Plan.Book, MarketSample.Of(real.Recorder.Blocks));
        (_real, _fitted, Sample) = (real, model.Observed, new MarketSample(model.View.Levels));
        double rate = real.Recorder.Events / real.Seconds;
        _rates = (Math.Min(rate, _fitted.Rate), Math.Max(rate, _fitted.Rate));
        _largest = (
            Math.Max(sample[Quantity.Spread].Mean, _fitted.Spread),
            Math.Max(sample[Quantity.Depth].Mean, _fitted.Volume * (double)model.View.Lot)
        );
        Count = options.Paths ?? (int)Math.Clamp(UsualEvents / (_fitted.Rate * real.Seconds), FewestRuns, UsualRuns);

        // Runs are measured a batch at a time, so memory does not grow with their number, and are added up in order.
        int done = 0;
        foreach (int[] batch in Enumerable.Range(0, Count).Chunk(4 * execution.Threads))
        {
            var runs = new MarketRecorder[batch.Length];
            execution.For(batch.Length, (index, _) =>
            {
                runs[index] = Run(options.Seed, batch[index], execution.Cancellation);
                progress?.Report(new WorkProgress("simulating runs", (double)Interlocked.Increment(ref done) / Count));
            });
            Array.ForEach(runs, Add);
        }

        // A single minute may well be ten times as busy as the mean.
        (done, double mostEvents) = (0, Factor * MostEvents(MarketSample.Horizons[^1]));
        execution.For(real.Bands.Count, (index, _) =>
        {
            int firstStream = RealismOptions.MostPaths + (index * MidBand.Paths);
            real.Bands[index].Simulate(options.Seed, firstStream, mostEvents, execution.Cancellation);
            progress?.Report(new WorkProgress("simulating bands", (double)Interlocked.Increment(ref done) / real.Bands.Count));
        });
        real.Bands.ForEach(band => band.AddTo(Sample));
    }

    public int Count { get; }

    public MarketSample Sample { get; }

    public int RanAway { get; private set; }

    public int Died { get; private set; }

    public int Crossed { get; private set; }

    /// <summary>The mid's mean move over a whole run, in ticks.</summary>
    public Estimate Drift => new Draws(_moves).Mean;

    /// <summary>The mids of the first few runs.</summary>
    public List<IReadOnlyList<(double Time, double Mid)>> Paths { get; } = [];

    private double MostEvents(double seconds) => 1000 + (Factor * _rates.Most * seconds);

    private MarketRecorder Run(long seed, int stream, CancellationToken cancellation)
    {
        OrderFlow flow = _real.Start.Copy();
        var recorder = new MarketRecorder(flow.Book, _real.From, _real.To, blocks: 1);
        flow.Reseed(seed, stream);
        flow.Exchange.Listener = recorder;
        for (double most = MostEvents(_real.Seconds); recorder.Events < most && flow.Step(_real.To);)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        recorder.AdvanceTo(flow.Time);
        return recorder;
    }

    private void Add(MarketRecorder run)
    {
        MarketSample sample = run.Current;
        bool ranAway =
            run.Events >= MostEvents(_real.Seconds)
            || sample[Quantity.Spread].Mean > Factor * _largest.Spread
            || sample[Quantity.Depth].Mean > Factor * _largest.Depth;
        bool died =
            run.Events < _rates.Least * sample.Seconds / Factor
            || run.LongestSilence > Factor * Math.Max(_real.Recorder.LongestSilence, Factor * Stamp.Second / _rates.Least);
        (RanAway, Died, Crossed) = (RanAway + (ranAway ? 1 : 0), Died + (died ? 1 : 0), Crossed + (run.HasCrossed ? 1 : 0));
        Sample.Merge(sample);
        _moves.Add(run.Mid - (_real.Start.Book.TwiceMid / 2.0));
        if (Paths.Count < PathsKept)
        {
            Paths.Add(run.Path);
        }
    }
}
