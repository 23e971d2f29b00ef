using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Ogata's thinning for any model. A link never falls, so factor × link(the linear predictor's highest value over a span ahead) bounds the
/// intensity. The span shrinks where the bound is loose, and grows where nothing happens. The factors may change at any time and by any
/// amount at no cost to the bound, which a history factor needs. Without kernels, and with constant baselines, no candidate is rejected.
/// </summary>
internal sealed class SpanThinning(SimulationPlan plan, RandomStream random) : EventSource(random, plan.Start)
{
    /// <summary>The span changes by this ratio at a time. It shrinks after a bound of this many times the intensity.</summary>
    private const double Ratio = 4;

    private readonly LinearPredictor _predictor = new(plan.Predictor);
    private readonly Link[] _links = [.. plan.Model.Intensities.Select(intensity => intensity.Link)];
    private readonly double _end = plan.End;

    /// <summary>For each type: its factor, the bound on what that multiplies, and the running sum of their products.</summary>
    private readonly double[] _factors = new double[plan.Model.Types.Count],
        _bounds = new double[plan.Model.Types.Count],
        _sums = new double[plan.Model.Types.Count];

    private double _span = plan.End - plan.Start;

    /// <summary>The end of the span for which the bounds hold.</summary>
    private double _until = double.NegativeInfinity;

    /// <summary>The integral of the total bound that is left to the next candidate. It is kept when the bound changes.</summary>
    private double _wait = random.NextExponential();

    public override void SetBook(int type, double baseline, double factor)
    {
        _factors[type] = factor;
        _until = _predictor.SetBaseline(type, baseline) ? double.NegativeInfinity : _until;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Next(double limit)
    {
        while (Time < limit)
        {
            double total = TotalBound(),
                stop = Math.Min(limit, _until),
                next = total > 0 ? After(Time + (_wait / total)) : stop;
            if (!(next < stop))
            {
                (_wait, Time) = (Math.Max(0, _wait - (total * (stop - Time))), stop);
                _span = stop == _until ? Math.Min(Ratio * _span, _end - Time) : _span;
                continue;
            }

            (Time, _wait, _until) = (next, Random.NextExponential(), double.NegativeInfinity);
            int type = _sums.Length == 1 ? 0 : Random.ChooseBySums(_sums);
            (double baseline, double positive, double negative) = _predictor.At(type, Time);
            (double rate, double draw) = (_links[type].Apply(baseline + positive + negative), Random.NextDouble() * _bounds[type]);
            if (draw < rate)
            {
                Number++;
                Immigrants += draw < _links[type].Apply(baseline) ? 1 : 0;
                return type;
            }

            _span = _bounds[type] > Ratio * rate ? Math.Clamp(1 / total, _span / Ratio, _span) : _span;
        }

        return -1;
    }

    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) => _predictor.Add(Time, type, state, impacts);

    private double TotalBound()
    {
        if (!(Time < _until))
        {
            // A candidate comes after the present time and before the span's end, so the span must hold a double between them.
            double first = Math.BitIncrement(Time);
            _span = Math.Max(_span, Math.BitIncrement(first) - Time);
            _until = Time + _span;
            for (int type = 0; type < _bounds.Length; type++)
            {
                _bounds[type] = _links[type].Apply(_predictor.Highest(type, first, _until));
            }
        }

        double sum = 0;
        for (int type = 0; type < _sums.Length; type++)
        {
            _sums[type] = sum += _factors[type] * _bounds[type];
        }

        return sum;
    }
}
