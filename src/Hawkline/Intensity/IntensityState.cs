using System.Runtime.CompilerServices;
using Hawkline.Intensity.General;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>
/// The excitation of every type, Σ impact × kernel over the events so far, kept up to date one event at a time with no allocation.
/// The caller adds the baselines and multiplies by the factors. An exponential term with no delay is one number, its level, which
/// decays between events and jumps by impact × weight × decay at each event of its source. All levels lie in one buffer, target by
/// target, and decay in vectors. Any other term has a <see cref="TermState"/>. An instance belongs to one thread.
/// </summary>
internal sealed unsafe class IntensityState
{
    private readonly VectorWidth _width;
    private readonly int _stateCount;

    /// <summary>For each target, the index after its last level, padding included.</summary>
    private readonly int[] _ends;

    /// <summary>For each level: its decay, and the multiplier that it has in <see cref="Total{T}"/>.</summary>
    private readonly AlignedBuffer _decays,
        _factors;

    /// <summary>For each level, its target.</summary>
    private readonly int[] _targets;

    /// <summary>By <see cref="SourceIndex"/>, the levels that such an event raises, and by how much where its impact is 1.</summary>
    private readonly (int Level, double Jump)[][] _excited;

    /// <summary>The same as whole rows of levels, and each row's sum for each target. Empty unless the targets are aligned.</summary>
    private readonly AlignedBuffer _jumps;
    private readonly double[][] _targetJumps;

    /// <summary>For each target, the index after the last of its terms that have no level.</summary>
    private readonly int[] _otherEnds;

    private AlignedBuffer _levels;

    /// <summary>The terms that have no level, target by target. A state of −1 stands for every state.</summary>
    private (int Target, int Source, int State, TermState Term)[] _otherTerms;

    /// <param name="model">The model.</param>
    /// <param name="time">The start, at which there is no excitation. Minus infinity if it is not known.</param>
    /// <param name="width">The vector width of <see cref="Step"/> and <see cref="ExponentialsAt"/>.</param>
    /// <param name="alignTargets">
    /// Whether each target's levels start a vector, which those two methods need. Otherwise the levels are packed, and fewer
    /// vectors give their total.
    /// </param>
    public IntensityState(HawkesModel model, double time, VectorWidth width, bool alignTargets)
    {
        (List<string> types, List<string> states) = ([.. model.Types], [.. model.States?.Names ?? [""]]);
        (Time, _width, _stateCount, Sums) = (time, width, states.Count, new (double, double)[types.Count]);
        List<(int, double)>[] excited = [.. Enumerable.Range(0, 1 + (types.Count * states.Count)).Select(_ => new List<(int, double)>())];
        (List<double> decays, List<int> targets, List<(int, int, int, TermState)> others) = ([], [], []);
        (_ends, _otherEnds) = (new int[types.Count], new int[types.Count]);
        for (int target = 0; target < types.Count; _ends[target++] = decays.Count)
        {
            foreach (KernelTerm term in model.Intensities[target].Kernels.Where(term => term.IsActive))
            {
                (int source, int only) = (types.IndexOf(term.Source), term.State is null ? -1 : states.IndexOf(term.State));
                if (!term.IsPlainExponential)
                {
                    others.Add((target, source, only, new TermState(term)));
                    continue;
                }

                decays.Add(((ExpKernel)term.Shape).Decay);
                foreach (int state in only < 0 ? Enumerable.Range(0, states.Count) : [only])
                {
                    excited[SourceIndex(source, state)].Add((decays.Count - 1, term.Weight * decays[^1]));
                }
            }

            decays.AddRange(new double[alignTargets ? LaneMath.Padded<Lanes512>(decays.Count) - decays.Count : 0]);
            targets.AddRange(Enumerable.Repeat(target, decays.Count - targets.Count));
            _otherEnds[target] = others.Count;
        }

        (_levels, _decays, _factors) = (new(decays.Count), new(decays.Count), new(decays.Count));
        decays.CopyTo(_decays.Span);
        (_targets, _otherTerms, _excited) = ([.. targets], [.. others], Array.ConvertAll(excited, list => list.ToArray()));
        (_jumps, _targetJumps) = DenseJumps(alignTargets ? _excited.Length : 0);
    }

    /// <summary>The time at which the levels stand.</summary>
    public double Time { get; private set; }

    /// <summary>For each target, the sum of its levels just before and just after the time of the latest <see cref="Step"/>.</summary>
    public (double Before, double After)[] Sums { get; private set; }

    /// <summary>Whether some term has no level, so that only <see cref="AddOtherTerms"/> counts it.</summary>
    public bool HasOtherTerms => _otherTerms.Length > 0;

    /// <summary>The levels at <see cref="Time"/>, target by target. Padding has a level and a decay of zero.</summary>
    public ReadOnlySpan<double> Levels => _levels.Span[.._targets.Length];

    public ReadOnlySpan<double> Decays => _decays.Span[.._targets.Length];

    /// <summary>Where a target's levels lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Range LevelsOf(int target) => (target == 0 ? 0 : _ends[target - 1]).._ends[target];

    /// <summary>The levels that an event raises, and by how much where its impact is 1.</summary>
    public (int Level, double Jump)[] JumpsOf(int type, int state) => _excited[SourceIndex(type, state)];

    /// <summary>A state that goes on from here apart from this one. The two share the multipliers of <see cref="SetFactor"/>.</summary>
    public IntensityState Copy()
    {
        var copy = (IntensityState)MemberwiseClone();
        (copy._levels, copy.Sums) = (new AlignedBuffer(_levels.Length), [.. Sums]);
        _levels.Span.CopyTo(copy._levels.Span);
        copy._otherTerms = Array.ConvertAll(_otherTerms, each => each with { Term = each.Term.Copy() });
        return copy;
    }

    /// <summary>Moves to a time, adds an event there and updates <see cref="Sums"/>, in one pass over the levels.</summary>
    /// <param name="time">Not before <see cref="Time"/>. Tied events do not excite each other, so they share their sums before.</param>
    /// <param name="type">The event's type, or −1 for none.</param>
    /// <param name="state">The state that it leaves.</param>
    /// <param name="impacts">Its impact on each target, or null if all are 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(double time, int type, int state, double[]? impacts)
    {
        (double gap, int source, Time) = (double.IsNegativeInfinity(Time) ? 0 : time - Time, SourceIndex(type, state), time);
        switch (_width)
        {
            case VectorWidth.Bits512:
                Step<Lanes512>(gap, source, impacts);
                break;
            case VectorWidth.Bits256:
                Step<Lanes256>(gap, source, impacts);
                break;
            default:
                Step<Lanes128>(gap, source, impacts);
                break;
        }

        foreach ((int target, int from, int only, TermState term) in _otherTerms)
        {
            if (from == type && (only < 0 || only == state))
            {
                term.Add(time, impacts?[target] ?? 1);
            }
        }
    }

    /// <summary>Writes the sum of each target's levels at a later time, if no event comes first. It changes nothing.</summary>
    public void ExponentialsAt(double time, Span<double> sums)
    {
        switch (_width)
        {
            case VectorWidth.Bits512:
                SumsAfter<Lanes512>(time - Time, sums);
                break;
            case VectorWidth.Bits256:
                SumsAfter<Lanes256>(time - Time, sums);
                break;
            default:
                SumsAfter<Lanes128>(time - Time, sums);
                break;
        }
    }

    /// <summary>Adds the terms that have no level, from the events strictly before a time that is not before the latest.</summary>
    public void AddOtherTerms(double time, Span<double> sums)
    {
        foreach ((int target, _, _, TermState term) in _otherTerms)
        {
            sums[target] += term.At(time);
        }
    }

    /// <summary>The sums of one target's positive terms and of its negative ones, at a time after <see cref="Time"/>.</summary>
    public (double Positive, double Negative) SignedSums(int target, double time)
    {
        (double positive, double negative) = (0, 0);
        for (int level = target == 0 ? 0 : _ends[target - 1]; level < _ends[target]; level++)
        {
            double value = LevelAt(level, time);
            (positive, negative) = (positive + Math.Max(value, 0), negative + Math.Min(value, 0));
        }

        for (int at = target == 0 ? 0 : _otherEnds[target - 1]; at < _otherEnds[target]; at++)
        {
            double value = _otherTerms[at].Term.At(time);
            (positive, negative) = (positive + Math.Max(value, 0), negative + Math.Min(value, 0));
        }

        return (positive, negative);
    }

    /// <summary>A bound on the sum of one target's terms from a time after <see cref="Time"/> to another, if no event comes.</summary>
    public double Highest(int target, double from, double to)
    {
        double sum = 0;
        for (int level = target == 0 ? 0 : _ends[target - 1]; level < _ends[target]; level++)
        {
            sum += LevelAt(level, _levels.Span[level] > 0 ? from : to);
        }

        for (int at = target == 0 ? 0 : _otherEnds[target - 1]; at < _otherEnds[target]; at++)
        {
            sum += _otherTerms[at].Term.Highest(from, to);
        }

        return sum;
    }

    /// <summary>Raises the levels by an event that came some seconds before <see cref="Time"/>. It leaves the other terms out.</summary>
    /// <param name="type">The event's type.</param>
    /// <param name="state">The state that it left.</param>
    /// <param name="impacts">Its impact on each target. Empty if all are 1.</param>
    /// <param name="ago">Zero or more.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Excite(int type, int state, ReadOnlySpan<double> impacts, double ago)
    {
        Span<double> levels = _levels.Span;
        foreach ((int level, double unmarked) in _excited[SourceIndex(type, state)])
        {
            double jump = impacts.IsEmpty ? unmarked : unmarked * impacts[_targets[level]];
            levels[level] += ago == 0 ? jump : jump * LaneMath.Decay(_decays.Span[level] * ago);
        }
    }

    /// <summary>Sets what a target's levels are multiplied by in the total. It is zero at first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFactor(int target, double factor) => _factors.Span[LevelsOf(target)].Fill(factor);

    /// <summary>Σ factor × level over all targets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Total<T>()
        where T : struct, ILanes<T> => LaneMath.Dot<T>(_levels.Pointer, _factors.Pointer, _targets.Length);

    /// <summary>Decays the levels to a later time, and returns <see cref="Total{T}"/> there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AdvanceTo<T>(double time)
        where T : struct, ILanes<T>
    {
        (T gap, T total) = (T.Of(time - Time), default(T));
        double* levels = _levels.Pointer,
            decays = _decays.Pointer,
            factors = _factors.Pointer;
        for (nint at = 0, end = _targets.Length; at < end; at += T.Count)
        {
            T level = Decayed(levels + at, decays + at, gap);
            T.Store(levels + at, level);
            total = T.MultiplyAdd(level, T.Load(factors + at), total);
        }

        Time = time;
        return T.Sum(total);
    }

    /// <summary>The target of the level at which the running sum of <see cref="Total{T}"/> passes a value below that total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int TargetAt(double value)
    {
        int chosen = 0;
        for (int level = 0; level < _targets.Length && value >= 0; level++)
        {
            double part = _levels.Pointer[level] * _factors.Pointer[level];
            (chosen, value) = (part > 0 ? level : chosen, value - part);
        }

        return _targets[chosen];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Decayed<T>(double* levels, double* decays, T gap)
        where T : struct, ILanes<T> => LaneMath.Flushed(LaneMath.Decay(T.Load(decays) * gap), T.Load(levels), default);

    private double LevelAt(int level, double time) =>
        _levels.Span[level] is not 0 and double value ? value * LaneMath.Decay(_decays.Span[level] * (time - Time)) : 0;

    /// <summary>Numbers each type and state from 1, and gives 0 for no event.</summary>
    private int SourceIndex(int type, int state) => type < 0 ? 0 : 1 + (type * _stateCount) + state;

    private (AlignedBuffer Jumps, double[][] ByTarget) DenseJumps(int rows)
    {
        (var jumps, double[][] byTarget) = (new AlignedBuffer(checked(rows * _levels.Length)), new double[rows][]);
        for (int source = 0; source < rows; source++)
        {
            byTarget[source] = new double[_ends.Length];
            foreach ((int level, double jump) in _excited[source])
            {
                byTarget[source][_targets[level]] += jumps.Span[(source * _levels.Length) + level] = jump;
            }
        }

        return (jumps, byTarget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<T>(double gap, int source, double[]? impacts)
        where T : struct, ILanes<T>
    {
        (T lag, int[] ends, double[] targetJumps, (double Before, double After)[] sums) = (T.Of(gap), _ends, _targetJumps[source], Sums);
        double* levels = _levels.Pointer,
            decays = _decays.Pointer,
            jumps = _jumps.Pointer + ((long)source * _levels.Length);
        for (int target = 0, at = 0; target < ends.Length; target++)
        {
            (double impact, T sum) = (impacts is null ? 1 : impacts[target], default(T));
            for (; at < ends[target]; at += T.Count)
            {
                T level = Decayed(levels + at, decays + at, lag);
                T.Store(levels + at, T.MultiplyAdd(T.Of(impact), T.Load(jumps + at), level));
                sum += level;
            }

            double before = T.Sum(sum);
            sums[target] = (gap > 0 ? before : sums[target].Before, before + (impact * targetJumps[target]));
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumsAfter<T>(double gap, Span<double> sums)
        where T : struct, ILanes<T>
    {
        for (int target = 0, at = 0; target < _ends.Length; target++)
        {
            T sum = default;
            for (; at < _ends[target]; at += T.Count)
            {
                sum = T.MultiplyAdd(LaneMath.Decay(T.Load(_decays.Pointer + at) * T.Of(gap)), T.Load(_levels.Pointer + at), sum);
            }

            sums[target] = T.Sum(sum);
        }
    }
}
