using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>Each type's baseline + Σ impact × kernel along one path, for any kernels and weights of either sign.</summary>
internal sealed class LinearPredictor
{
    private readonly MovingBaseline?[] _moving;
    private readonly double _origin;
    private readonly IntensityState _state;
    private readonly double[] _baselines,
        _impacts;

    /// <summary>The predictor at a plan's start, with the kernels of its history.</summary>
    public LinearPredictor(SimulationPlan plan)
    {
        HawkesModel model = plan.Model;
        (_moving, _origin) = ([.. model.Intensities.Select(intensity => intensity.Baseline as MovingBaseline)], plan.ClockOrigin);
        (_baselines, _impacts) = (new double[_moving.Length], new double[_moving.Length]);
        _state = new IntensityState(model, double.NegativeInfinity, Execution.Widest, alignTargets: true);
        plan.Past.Visit((type, state, impacts, ago) => Add(plan.Start - ago, type, state, impacts));
        _state.Step(plan.Start, -1, 0, impacts: null);
    }

    /// <summary>A copy that another path can move.</summary>
    public LinearPredictor(LinearPredictor other) =>
        (_moving, _origin, _state, _baselines, _impacts) = (
            other._moving,
            other._origin,
            other._state.Copy(),
            [.. other._baselines],
            [.. other._impacts]
        );

    /// <summary>Sets the baseline that the columns give, and returns whether it changed.</summary>
    public bool SetBaseline(int type, double baseline)
    {
        bool changed = _baselines[type] != baseline;
        _baselines[type] = baseline;
        return changed;
    }

    /// <summary>Adds the kernels of an event. Empty impacts are all 1.</summary>
    public void Add(double time, int type, int state, ReadOnlySpan<double> impacts)
    {
        impacts.CopyTo(_impacts);
        _state.Step(time, type, state, impacts.IsEmpty ? null : _impacts);
    }

    /// <summary>The baseline, and the sums of the positive and of the negative terms, at a time after the latest event.</summary>
    public (double Baseline, double Positive, double Negative) At(int type, double time)
    {
        (double positive, double negative) = _state.SignedSums(type, time);
        return (_moving[type]?.RateAt(_origin + time) ?? _baselines[type], positive, negative);
    }

    /// <summary>A bound on the predictor from one time to another, both included, if no event comes.</summary>
    public double Highest(int type, double from, double to) =>
        (_moving[type]?.Highest(_origin + from, _origin + to) ?? _baselines[type]) + _state.Highest(type, from, to);
}
