using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using MathNet.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>
/// The incremental state of one term that is not an exponential with no delay. Its recent events are queued and summed directly. An event
/// leaves the queue when its lag passes the kernel's reach. If the density is a sum of exponentials, it leaves as soon as the delay has
/// passed, and is added to those exponentials' levels.
/// </summary>
internal sealed class TermState
{
    private readonly KernelTerm _term;
    private readonly Queue<(double Time, double Impact)> _recent = new(64);
    private readonly (double Decay, double Jump)[] _exponentials;
    private readonly double[] _levels;
    private readonly double _longestQueued;

    /// <summary>The time of the latest event in the levels, which are their values at lag 0 of that event.</summary>
    private double _anchor = double.NegativeInfinity;

    public TermState(KernelTerm term)
    {
        _exponentials = term.Shape switch
        {
            ExpKernel exponential => [(exponential.Decay, exponential.Decay)],
            PowerLawKernel law => [.. Expand(law.Exponent, law.Rate)],
            _ => [],
        };
        (_term, _levels, _longestQueued) = (term, new double[_exponentials.Length], _exponentials.Length > 0 ? 0 : term.Shape.Reach);
    }

    public void Add(double time, double impact)
    {
        while (_recent.TryPeek(out (double Time, double Impact) old) && time - old.Time - _term.Delay > _longestQueued)
        {
            for (int at = 0; at < _levels.Length; at++)
            {
                double kept = _levels[at] * LaneMath.Decay(_exponentials[at].Decay * (old.Time - _anchor));
                _levels[at] = (kept > LaneMath.Negligible ? kept : 0) + (old.Impact * _exponentials[at].Jump);
            }

            _anchor = _recent.Dequeue().Time;
        }

        _recent.Enqueue((time, impact));
    }

    /// <summary>What the events strictly before a time add to the linear predictor. The time is not before the latest event's.</summary>
    public double At(double time)
    {
        double sum = 0;
        for (int at = 0; at < _levels.Length; at++)
        {
            sum += _levels[at] * LaneMath.Decay(_exponentials[at].Decay * (time - _anchor - _term.Delay));
        }

        double onset = _term.Shape.Onset;
        foreach ((double earlier, double impact) in _recent)
        {
            if (time - earlier - _term.Delay is double lag && lag < onset)
            {
                break;
            }

            sum += impact * _term.Shape.Density(lag);
        }

        return _term.Weight * sum;
    }

    /// <summary>
    /// (1 + b u)^(−1−a) = ∫ s^a exp(−s − s b u) ds / Γ(1 + a), by the trapezoid rule in log s. The step keeps the relative error
    /// below 1e-11 at every lag, and the slow exponentials that are left out sum to less than 1e-24 of the peak.
    /// </summary>
    private static IEnumerable<(double Decay, double Jump)> Expand(double exponent, double rate)
    {
        double power = 1 + exponent,
            step = 1 / Math.Sqrt(12 + (3 * power)),
            lowest = Math.Max(Math.Exp((SpecialFunctions.GammaLn(1 + power) - 56) / power), power - (12 * Math.Sqrt(power)));
        for (double log = Math.Log(power + (8 * Math.Sqrt(power)) + 32); log > Math.Log(lowest) - step; log -= step)
        {
            double height = Math.Exp((power * log) - Math.Exp(log) - SpecialFunctions.GammaLn(power));
            yield return (rate * Math.Exp(log), exponent * rate * step * height);
        }
    }
}
