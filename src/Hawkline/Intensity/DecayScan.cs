using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>
/// Works out the <see cref="DecayProfile"/> of every term of one source group in a single pass. Let r be the bracket
/// without the term and R its compensator, φ the density at a trial decay and Φ its integral, and N the number of events.
/// With the best common scale, N / (R + vΦ), a weight of v times that scale gains
/// <code>
///   Σ log(1 + v φ / r) − N log(1 + v Φ / R).
/// </code>
/// The pass sums this for a ladder of values of v, with the trial decays across the lanes.
/// </summary>
internal sealed unsafe class DecayScan<T>
    where T : struct, ILanes<T>
{
    private const int Rungs = 12;

    /// <summary>One logarithm serves a product of this many events. Ratios are capped, so that it cannot overflow.</summary>
    private const int Batch = 32;

    private const double LargestRatio = 5e8;

    /// <summary>The values of v, in units of the weight at which the group alone would explain every event.</summary>
    private static readonly double[] Ladder = [4, 2, 1, 0.5, 0.25, 0.12, 0.06, 0.025, 0.01, 0.003, 0.0008, 0.00015];

    private readonly TargetLikelihood _target;
    private readonly PassValues _values;
    private readonly int[] _terms,
        _groups;
    private readonly int _gridSize;
    private readonly double _unit;
    private readonly DecaySweep<T> _sweep;
    private readonly AlignedBuffer _decays,
        _integrals,
        _logs;
    private readonly AlignedBuffer _factors = new(Timeline.BlockSteps),
        _inverses = new(Batch);

    public DecayScan(TargetLikelihood target, PassValues values, int group, double[] grid)
    {
        (_target, _values, _gridSize) = (target, values, grid.Length);
        _terms = [.. Enumerable.Range(0, target.Groups.Length).Where(term => target.Groups[term] == group)];
        _groups = new int[grid.Length + _terms.Length];
        Array.Fill(_groups, group);
        _unit = (double)target.Events / Math.Max(1, target.Timeline.SourceEvents(group));
        _sweep = new DecaySweep<T>(_groups, 1, arrivals: !target.Design.IsSteady);
        (_decays, _integrals, _logs) = (new(_sweep.Stride), new(_sweep.Stride), new(_terms.Length * Rungs * _sweep.Stride));
        grid.CopyTo(_decays.Span);
        for (int own = 0; own < _terms.Length; own++)
        {
            _decays.Span[grid.Length + own] = values.Decays.Span[_terms[own]];
        }
    }

    /// <summary>Fills the entries of <paramref name="profiles"/> that belong to the group's terms.</summary>
    public void Run(LikelihoodPoint point, double[] brackets, DecayProfile[] profiles)
    {
        (Timeline timeline, ParameterLayout layout) = (_target.Timeline, _target.Layout);
        var carries = new Carries<T>(timeline, _groups);
        carries.Update(_decays, _target.Machine with { Threads = 1 });
        for (int index = 0; index < timeline.Segments.Length; index++)
        {
            _target.Machine.Cancellation.ThrowIfCancellationRequested();
            Segment segment = timeline.Segments[index];
            _sweep.Start(carries[index]);
            for (int block = segment.FirstBlock; block < segment.EndBlock; block++)
            {
                _sweep.Advance(timeline, block, _decays.Pointer);
                AddIntegrals(segment.Episode, block);
                AddEvents(timeline.Blocks[block], brackets);
            }
        }

        GC.KeepAlive(carries);
        double compensator = 0;
        for (int linear = 0; linear < layout.Linear; linear++)
        {
            compensator +=
                point.Exposures[linear] * (linear < layout.Rates ? _values.Rates[linear] : _values.Weights.Span[linear - layout.Rates]);
        }

        for (int own = 0; own < _terms.Length; own++)
        {
            double rest = compensator - (_values.Weights.Span[_terms[own]] * point.Exposures[layout.Weight(_terms[own])]);
            profiles[_terms[own]] = Profile(own, Math.Max(rest, 1e-9 * compensator));
        }
    }

    /// <summary>
    /// The top of a curve through the best three rungs. The gain is like a log v − b v where the term explains its events
    /// alone, and like a parabola where it is a small part of the bracket. Real gains lie between, so this is the mean of the two.
    /// </summary>
    private static (double Gain, double V) Peak(double[] gains)
    {
        int best = Array.IndexOf(gains, gains.Max());
        if (best is <= 0 or Rungs - 1)
        {
            return best >= 0 && gains[best] > 0 ? (gains[best], Ladder[best]) : (0, 0);
        }

        (double up, double down) = (Ladder[best - 1] / Ladder[best], Ladder[best + 1] / Ladder[best]);
        (double above, double below) = (gains[best - 1] - gains[best], gains[best + 1] - gains[best]);
        (double a, double b) = Through(Math.Log(up), Math.Log(down));
        (double c, double d) = Through(1 - (up * up), 1 - (down * down));
        if (!(a > 0 && b > 0 && c > 0))
        {
            return gains[best] > 0 ? (gains[best], Ladder[best]) : (0, 0);
        }

        (double log, double parabola) = (a / b, -d / (2 * c));
        (double logRise, double parabolaRise) = (
            (a * Math.Log(log)) - (b * (log - 1)),
            (c * (1 - (parabola * parabola))) - (d * (parabola - 1))
        );
        double gain = gains[best] + ((logRise + parabolaRise) / 2);
        return gain > 0 ? (gain, (log + parabola) / 2 * Ladder[best]) : (0, 0);

        // The p and q of p × form − q (ratio − 1), where the ratio is v over the best rung and the form is 0 there.
        (double, double) Through(double formUp, double formDown)
        {
            double determinant = (formDown * (up - 1)) - (formUp * (down - 1));
            return (((below * (up - 1)) - (above * (down - 1))) / determinant, ((below * formUp) - (above * formDown)) / determinant);
        }
    }

    private DecayProfile Profile(int own, double rest)
    {
        var profile = new DecayProfile(_gridSize + 1);
        double[] gains = new double[Rungs];
        for (int at = 0; at <= _gridSize; at++)
        {
            int lane = at < _gridSize ? at : _gridSize + own;
            double integral = _unit * Math.Max(0, _integrals.Span[lane]);
            for (int rung = 0; rung < Rungs; rung++)
            {
                gains[rung] =
                    _logs.Span[(((own * Rungs) + rung) * _sweep.Stride) + lane]
                    - (_target.Events * Math.Log(1 + (Ladder[rung] * integral / rest)));
            }

            (profile.Gains[at], double v) = Peak(gains);
            profile.Scales[at] = _target.Events / (rest + (v * integral));
            profile.Weights[at] = _unit * v * profile.Scales[at];
        }

        return profile;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIntegrals(int episode, int index)
    {
        Timeline timeline = _target.Timeline;
        (Block block, int[] ranges) = (timeline.Blocks[index], timeline.SourceRanges[_groups[0]]);
        bool steady = _target.Design.IsSteady;
        if (!steady)
        {
            _values.Factors<T>(_target.Design, episode, timeline.Rows.AsSpan(block.FirstStep, block.Steps), _factors.Pointer);
        }

        for (int lane = 0; lane < _sweep.Stride; lane += T.Count)
        {
            T sum = steady
                ? T.Of(ranges[(2 * index) + 1] - ranges[2 * index]) + T.Load(_sweep.Sums - _sweep.Pitch + lane) - T.Load(_sweep.Last + lane)
                : default;
            for (int step = 0; step < block.Steps && !steady; step++)
            {
                sum = T.MultiplyAdd(T.Of(_factors.Pointer[step]), _sweep.Integral(_sweep.Sums + (step * _sweep.Pitch) + lane), sum);
            }

            LaneMath.AddScaled(_integrals.Pointer + lane, T.Of(1), sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvents(Block block, double[] brackets)
    {
        for (int first = block.FirstEvent; first < block.FirstEvent + block.Events; first += Batch)
        {
            ReadOnlySpan<byte> steps = _target.Timeline.EventSteps.AsSpan(first, Math.Min(Batch, block.FirstEvent + block.Events - first));
            for (int own = 0; own < _terms.Length; own++)
            {
                double peak = _values.Peaks.Pointer[_terms[own]];
                for (int at = 0; at < steps.Length; at++)
                {
                    double rest = brackets[first + at] - (peak * _sweep.Sums[(steps[at] * _sweep.Pitch) + _gridSize + own]);
                    _inverses.Pointer[at] = _unit / Math.Max(rest, 1e-12 * brackets[first + at]);
                }

                for (int lane = 0; lane < _sweep.Stride; lane += T.Count)
                {
                    for (int rung = 0; rung < Rungs; rung += 4)
                    {
                        AddRungs(steps, lane, _logs.Pointer + (((own * Rungs) + rung) * _sweep.Stride) + lane, rung);
                    }
                }
            }
        }
    }

    /// <summary>Four rungs at a time, which is as many products as the narrowest vectors have registers for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRungs(ReadOnlySpan<byte> steps, int lane, double* logs, int rung)
    {
        (T v0, T v1, T v2, T v3) = (T.Of(Ladder[rung]), T.Of(Ladder[rung + 1]), T.Of(Ladder[rung + 2]), T.Of(Ladder[rung + 3]));
        (T one, T decays, int pitch) = (T.Of(1), T.Load(_decays.Pointer + lane), _sweep.Pitch);
        (T p0, T p1, T p2, T p3) = (one, one, one, one);
        double* sums = _sweep.Sums + lane,
            inverses = _inverses.Pointer;
        for (int at = 0; at < steps.Length; at++)
        {
            T ratio = T.Min(decays * T.Load(sums + (steps[at] * pitch)) * T.Of(inverses[at]), T.Of(LargestRatio));
            p0 *= T.MultiplyAdd(v0, ratio, one);
            p1 *= T.MultiplyAdd(v1, ratio, one);
            p2 *= T.MultiplyAdd(v2, ratio, one);
            p3 *= T.MultiplyAdd(v3, ratio, one);
        }

        double* products = stackalloc double[4 * 8];
        T.Store(products, p0);
        T.Store(products + 8, p1);
        T.Store(products + 16, p2);
        T.Store(products + 24, p3);
        for (int at = 0; at < 4; at++)
        {
            LaneMath.AddScaled(logs + (at * _sweep.Stride), one, LaneMath.Log(T.Load(products + (8 * at))));
        }
    }
}
