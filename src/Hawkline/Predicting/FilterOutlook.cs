using System.Runtime.CompilerServices;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Predicting;

/// <summary>Works out the prediction from a filter's snapshot. For one thread.</summary>
internal sealed class FilterOutlook(
    HawkesModel model,
    PredictionOptions options,
    PredictionShape shape,
    LagCells cells,
    IntensityState excitation
)
{
    private readonly RatesAhead _ahead = new(model, shape, cells, excitation);
    private readonly PathSums _sums = new(shape);
    private readonly StateChain? _chain = model.States is { } states ? new StateChain(model, states) : null;
    private readonly MeanCounts[] _means = shape.SimulatesCounts
        ? []
        : [.. shape.Lengths.Select(length => new MeanCounts(cells, excitation, length))];
    private readonly double[] _chances = new double[shape.Outputs.Length];

    public Prediction At(FilterSnapshot now, CancellationToken cancellation)
    {
        // The network is evaluated once here, and each path starts from a copy.
        _ = now.History is null ? default : now.History.Rates(0);
        if (!FindNext(now))
        {
            return Prediction.Empty(now.Clock, shape);
        }

        var prediction = new Prediction(now.Clock, [.. now.Intensities]) { NextType = shape.ByType(_chances) };
        for (int path = 0; path < shape.Paths && (shape.SimulatesCounts || shape.SimulatesMoves); path++)
        {
            _sums.Start(path);
            prediction.Caveat = Walk(now, new RandomStream(options.SeedAt(now.Clock), path), cancellation)
                ? prediction.Caveat
                : PredictionCaveat.Exploded;
            _sums.End();
        }

        HorizonPrediction[] horizons = shape.SimulatesCounts ? _sums.Horizons() : new HorizonPrediction[_means.Length];
        for (int horizon = 0; horizon < _means.Length; horizon++)
        {
            (Estimate[] counts, PredictionCaveat caveat) = _means[horizon].At(now);
            (horizons[horizon], prediction.Caveat) = (
                new(shape.Horizons[horizon], counts),
                caveat > prediction.Caveat ? caveat : prediction.Caveat
            );
        }

        (prediction.Horizons, prediction.UpProbability) = (horizons, shape.HasMoves ? _sums.UpProbability(shape.Moves(_chances)) : null);
        return prediction;
    }

    /// <summary>Each output's chance of being the next event's, given that one comes. False if none can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindNext(FilterSnapshot now)
    {
        Array.Clear(_chances);
        _ahead.Start(now);
        for (double survival = 1; survival > 1e-9 && _ahead.MoveNext();)
        {
            double length = _ahead.To - _ahead.From,
                hazard = _ahead.Total * length,
                stays = Math.Exp(-hazard);
            Spans.AddScaled(_chances, survival * (hazard < 1e-6 ? length : (1 - stays) / _ahead.Total), _ahead.Rates);
            survival *= stays;
        }

        double total = Spans.Sum(_chances);
        foreach (ref double chance in _chances.AsSpan())
        {
            chance /= total;
        }

        return total > 0;
    }

    /// <summary>Simulates one path, and says whether it got past the horizons without exploding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Walk(FilterSnapshot now, RandomStream random, CancellationToken cancellation)
    {
        (double end, double left, int state) = (shape.SimulatesCounts ? shape.Lengths[^1] : 0, random.NextExponential(), now.State);
        double most = 2000 + (50 * now.Rate * end);
        _ahead.Start(now);
        while ((_ahead.Origin + _ahead.To < end || _sums.SeeksMove) && _ahead.MoveNext())
        {
            double hazard = _ahead.Total * (_ahead.To - _ahead.From),
                lag = hazard > left ? _ahead.From + (left / _ahead.Total) : _ahead.To;
            _sums.Accrue(_ahead.Origin + _ahead.From, Math.Min(end, _ahead.Origin + lag), _ahead.Rates);
            if (hazard <= left)
            {
                left -= hazard;
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            (int output, (double up, double down)) = (Choose(random.NextDouble() * _ahead.Total), shape.Moves(_ahead.Rates));
            _sums.AddChances((up / _ahead.Total, down / _ahead.Total));
            _sums.AddEvent(_ahead.Origin + lag, shape.Signs[output]);
            if (_sums.Steps > most || !(_ahead.Origin + lag < end || _sums.SeeksMove))
            {
                return _sums.Steps <= most;
            }

            state = _chain?.After(shape.Outputs[output].Type, state, shape.Outputs[output].Kind, random) ?? 0;
            _ahead.Add(lag, output, state);
            left = random.NextExponential();
        }

        return true;
    }

    private int Choose(double value)
    {
        int chosen = 0;
        for (int output = 0; output < _ahead.Rates.Length && value >= 0; output++)
        {
            (chosen, value) = (_ahead.Rates[output] > 0 ? output : chosen, value - _ahead.Rates[output]);
        }

        return chosen;
    }
}
