using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The immigrants, which are the events of the baselines: a Poisson process of rate factor × baseline. A baseline that moves with the clock
/// is thinned from its highest rate in a span, and spans are kept so short that few draws are rejected. Under a link they are the
/// candidates of <see cref="ThinnedBranching"/>, and link(0) is added to each baseline.
/// </summary>
internal sealed class ImmigrantProcess(HawkesModel model, RandomStream random, double origin, double end)
{
    private readonly MovingBaseline?[] _moving = [.. model.Intensities.Select(intensity => intensity.Baseline as MovingBaseline)];
    private readonly double[] _floors = [.. model.Intensities.Select(intensity => intensity.Link.Apply(0))];
    private readonly double[] _factors = new double[model.Types.Count],
        _rates = new double[model.Types.Count],
        _sums = new double[model.Types.Count];
    private double _spanEnd = model.Structure.HasMovingBaseline ? double.NegativeInfinity : end;
    private double _next;
    private bool _changed = true;

    public double Factor(int type) => _factors[type];

    public void SetBook(int type, double baseline, double factor)
    {
        double rate = _moving[type] is null ? baseline + _floors[type] : _rates[type];
        _changed |= rate != _rates[type] || factor != _factors[type];
        (_rates[type], _factors[type]) = (rate, factor);
    }

    /// <summary>When to call <see cref="Take"/>. The wait has no memory, so it is drawn again whenever a rate changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Due(double now)
    {
        if (_changed)
        {
            Restart(now);
        }

        return _next;
    }

    /// <summary>The type of the arrival that is due, or −1 if there turns out to be none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        double now = _next;
        if (now >= _spanEnd)
        {
            Restart(now);
            return -1;
        }

        int type = _sums.Length == 1 ? 0 : random.ChooseBySums(_sums);
        Wait(now);
        return _moving[type] is not { } moving || random.NextDouble() * _rates[type] < _floors[type] + moving.RateAt(origin + now)
            ? type
            : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wait(double now)
    {
        double next = now + (random.NextExponential() / _sums[^1]);
        _next = next < _spanEnd ? next : _spanEnd;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Restart(double now)
    {
        if (now >= _spanEnd && now < end)
        {
            StartSpan(now);
        }

        double sum = 0;
        for (int type = 0; type < _sums.Length; type++)
        {
            _sums[type] = sum += _rates[type] * _factors[type];
        }

        _changed = false;
        Wait(now);
    }

    private void StartSpan(double now)
    {
        for (double length = end - now; ; length /= 2)
        {
            _spanEnd = Math.Clamp(now + length, Math.BitIncrement(now), end);
            double drawn = 0,
                kept = 0;
            for (int type = 0; type < _moving.Length; type++)
            {
                if (_moving[type] is { } moving)
                {
                    _rates[type] = _floors[type] + moving.Highest(origin + now, origin + _spanEnd);
                    drawn += _factors[type] * _rates[type] * length;
                    kept += _factors[type] * ((_floors[type] * length) + moving.Integral(origin + now, length));
                }
            }

            if (drawn <= (3 * kept) + FactorBound.FewChildren)
            {
                return;
            }
        }
    }
}
