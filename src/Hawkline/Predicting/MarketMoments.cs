using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation.Orders;

namespace Hawkline.Predicting;

/// <summary>An episode played into a market model's book. At each moment, simulated paths branch off it.</summary>
internal sealed class MarketMoments : MomentSource
{
    private readonly RealMarket _real;
    private readonly PredictionOptions _options;
    private readonly PredictionShape _shape;
    private readonly (decimal Clock, OrderFlow? Start)[] _starts = new (decimal, OrderFlow?)[Slots];
    private readonly Worker?[] _workers;
    private readonly CancellationToken _cancellation;

    public MarketMoments(HawkesModel model, EventSeries episode, PredictionOptions options, Execution execution)
    {
        (_real, _options, _shape) = (new RealMarket(new MarketPlan(model), episode), options, new PredictionShape(model, options));
        (_workers, _cancellation) = (new Worker[Math.Min(Slots, execution.Threads)], execution.Cancellation);
    }

    public override void Take(int slot, Moment moment)
    {
        _real.AdvanceTo(RealMarket.Moment(moment.Clock) + 1, _cancellation);
        bool isOpen = _real.CanBranch && !_real.Replay.IsHalted;
        _starts[slot] = (moment.Clock, isOpen ? _real.Branch(_options.SeedAt(moment.Clock), stream: -1) : null);
    }

    public override Prediction Predict(int slot, int worker) =>
        _starts[slot] is (decimal clock, { } start)
            ? (_workers[worker] ??= new Worker(_shape, _options, start.Copy(), _cancellation)).At(clock, start)
            : Prediction.Empty(_starts[slot].Clock, _shape);

    private sealed class Worker(PredictionShape shape, PredictionOptions options, OrderFlow flow, CancellationToken cancellation)
    {
        /// <summary>
        /// The fitted intensities predict best what comes soon. The model's rate factors keep a long path like the data, and take over
        /// after so many events.
        /// </summary>
        private const int FittedEvents = 100;

        private readonly PathSums _sums = new(shape);
        private readonly MarketRates _first = new(flow.Plan),
            _later = new(flow.Plan);
        private readonly double[] _ones = [.. shape.Types.Select(_ => 1.0)],
            _values = new double[shape.Outputs.Length];

        public Prediction At(decimal clock, OrderFlow start)
        {
            start.Interrupt();
            start.SetRateFactors(_ones);
            _first.Read(start, _ones);
            _first.WriteRates(_values);
            var prediction = new Prediction(clock, shape.ByType(_values));
            _first.WriteChances(_values);
            (prediction.NextType, (double, double) moves, long seed) = (shape.ByType(_values), shape.Moves(_values), options.SeedAt(clock));
            for (int path = 0; path < shape.Paths; path++)
            {
                flow.CopyFrom(start);
                flow.Reseed(seed, path);
                _sums.Start(path);
                Walk(start.Time - 1);
                _sums.End();
            }

            (prediction.Horizons, prediction.UpProbability) = (_sums.Horizons(), _sums.UpProbability(moves));
            return prediction;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Walk(long moment)
        {
            long end = moment + (long)Math.Round(shape.Lengths[^1] * 1e9) + 1;
            for (bool goesOn = true; goesOn && (flow.Time < end || _sums.SeeksMove);)
            {
                cancellation.ThrowIfCancellationRequested();
                MarketRates rates = _sums.Steps == 0 ? _first : ReadLater();
                (double from, long mid) = (_sums.Steps == 0 ? 0 : (flow.Time - moment) * 1e-9, flow.Book.TwiceMid);
                goesOn = flow.Step(_sums.SeeksMove ? long.MaxValue : end);
                double to = (flow.Time - moment) * 1e-9;
                for (int horizon = 0; horizon < shape.Lengths.Length; horizon++)
                {
                    double opens = horizon == 0 ? 0 : shape.Lengths[horizon - 1];
                    rates.AddIntegrals(Math.Max(from, opens) - from, Math.Min(to, shape.Lengths[horizon]) - from, _sums.Part(horizon));
                }

                if (goesOn)
                {
                    _sums.AddEvent(to, (flow.Book.TwiceMid - mid) / 2.0);
                }
            }
        }

        private MarketRates ReadLater()
        {
            if (_sums.Steps == FittedEvents)
            {
                flow.Interrupt();
                flow.SetRateFactors(flow.Plan.Book.RateFactors);
            }

            _later.Read(flow, _sums.Steps < FittedEvents ? _ones : flow.Plan.Book.RateFactors);
            if (_sums.SeeksMove)
            {
                _later.WriteChances(_values);
                _sums.AddChances(shape.Moves(_values));
            }

            return _later;
        }
    }
}
