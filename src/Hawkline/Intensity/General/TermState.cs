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
    private readonly Queue<(double Time, double Impact)> _recent;
    private readonly (double Decay, double Jump)[] _exponentials;
    private readonly double[] _levels;
    private readonly double _longestQueued;
    private readonly bool _hasOneMode;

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
        (_recent, _hasOneMode) = (new(64), term.Shape.Modes.Count == 1);
    }

    private TermState(TermState other) =>
        (_term, _recent, _exponentials, _levels, _longestQueued, _hasOneMode, _anchor) = (
            other._term,
            new(other._recent),
            other._exponentials,
            [.. other._levels],
            other._longestQueued,
            other._hasOneMode,
            other._anchor
        );

    /// <summary>A state that takes further events apart from this one.</summary>
    public TermState Copy() => new(this);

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
        (double sum, double onset) = (LevelsAt(time), _term.Shape.Onset);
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
    /// A bound on <see cref="At"/> from one time to another, both included. A negative weight needs the density's lowest value, which is
    /// at an end if it has one mode, and is otherwise taken as zero.
    /// </summary>
    public double Highest(double from, double to)
    {
        (Kernel shape, bool excites) = (_term.Shape, _term.Weight > 0);
        (double sum, double onset) = (LevelsAt(excites ? from : to), shape.Onset);
        foreach ((double earlier, double impact) in _recent)
        {
            (double first, double last) = (from - earlier - _term.Delay, to - earlier - _term.Delay);
            if (last < onset || !(excites || _hasOneMode))
            {
                break;
            }

            sum += impact * (excites ? shape.Highest(first, last) : Math.Min(shape.Density(first), shape.Density(last)));
        }

        return _term.Weight * sum;
    }

    private double LevelsAt(double time)
    {
        double sum = 0;
        for (int at = 0; at < _levels.Length; at++)
        {
            sum += _levels[at] * LaneMath.Decay(_exponentials[at].Decay * (time - _anchor - _term.Delay));
        }

        return sum;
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
