using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// The likelihoods of several targets in one pass, where every kernel has the same fixed decays and nothing depends on the book.
/// All targets then read the same sums, M0 by decay and source, so a row costs one exponential for each decay, however many types
/// there are. A target's result does not depend on which others are in the pass.
/// </summary>
internal sealed unsafe class CommonSweep(IReadOnlyList<EventSeries> episodes, double[] decays, Execution execution)
{
    private const int Batch = 512;

    private readonly int _types = episodes[0].Types.Count;

    /// <summary>The distance from one decay's sums to the next's.</summary>
    private readonly int _width = LaneMath.Padded<Lanes512>(episodes[0].Types.Count);

    /// <summary>For each decay, exp(−decay × gap) for the gap before each row of the batch.</summary>
    private readonly RowTable _survival = new(decays.Length + 1, Batch);

    /// <summary>The sums just before <see cref="_time"/>, and by source the events at that time, which have yet to be added.</summary>
    private readonly AlignedBuffer _levels = new(decays.Length * LaneMath.Padded<Lanes512>(episodes[0].Types.Count)),
        _tied = new(LaneMath.Padded<Lanes512>(episodes[0].Types.Count));

    /// <summary>For a row with no type and then for each type, what one event adds to the sources.</summary>
    private readonly AlignedBuffer _units = Units(episodes[0].Types.Count);
    private double _time;

    /// <summary>One pass over the data.</summary>
    /// <param name="targets">Each one's type code, its parameters with terms by source and then decay, and what takes its result.</param>
    /// <param name="derivatives">Whether the information is needed too.</param>
    public void Evaluate(IReadOnlyList<(int Type, double[] Parameters, LikelihoodPoint Point)> targets, Derivatives derivatives)
    {
        // The first place is for rows with no type.
        CommonSums?[] sums = new CommonSums?[1 + _types],
            none = new CommonSums?[1 + _types];
        foreach ((int type, double[] parameters, _) in targets)
        {
            sums[1 + type] = new CommonSums(parameters, decays, _types, derivatives);
        }

        (double[] integrals, double observed) = (new double[_types * decays.Length], 0);
        foreach (EventSeries series in episodes)
        {
            _levels.Span.Clear();
            _tied.Span.Clear();
            (int row, _time) = (0, series.Rows > 0 ? Math.Min(series.From, series.Times[0]) : series.From);
            foreach (Interval interval in series.Intervals)
            {
                Walk(series, row, interval.FirstRow, none);
                AddLevels(integrals, interval.From, 1);
                Walk(series, interval.FirstRow, row = interval.EndRow, sums);
                AddLevels(integrals, interval.To, -1);
                AddArrivals(integrals, series.Codes[interval.FirstRow..interval.EndRow]);
                observed += interval.To - interval.From;
            }
        }

        foreach ((int type, _, LikelihoodPoint point) in targets)
        {
            sums[1 + type]!.Finish([observed, .. integrals], point);
        }
    }

    private static AlignedBuffer Units(int types)
    {
        int width = LaneMath.Padded<Lanes512>(types);
        var units = new AlignedBuffer((1 + types) * width);
        for (int type = 0; type < types; type++)
        {
            units.Span[((1 + type) * width) + type] = 1;
        }

        return units;
    }

    /// <summary>
    /// A term's integral over an observation interval is its M0 at the start, plus the events that arrive, less its M0 at the end.
    /// </summary>
    private void AddLevels(double[] integrals, double time, int sign)
    {
        for (int term = 0; term < integrals.Length; term++)
        {
            (int source, int decay) = Math.DivRem(term, decays.Length);
            double level = _levels.Span[(decay * _width) + source] + _tied.Span[source];
            integrals[term] += sign * level * LaneMath.Decay(decays[decay] * (time - _time));
        }
    }

    private void AddArrivals(double[] integrals, ReadOnlySpan<short> codes)
    {
        for (int source = 0; source < _types; source++)
        {
            for (int decay = 0, count = codes.Count((short)source); decay < decays.Length; decay++)
            {
                integrals[(source * decays.Length) + decay] += count;
            }
        }
    }

    private void Walk(EventSeries series, int first, int end, CommonSums?[] sums)
    {
        for (int row = first; row < end; row += Batch)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> times = series.Times[row..Math.Min(end, row + Batch)];
            ReadOnlySpan<short> codes = series.Codes.Slice(row, times.Length);
            switch (execution.Width)
            {
                case VectorWidth.Bits512:
                    Take<Lanes512>(times, codes, sums);
                    break;
                case VectorWidth.Bits256:
                    Take<Lanes256>(times, codes, sums);
                    break;
                default:
                    Take<Lanes128>(times, codes, sums);
                    break;
            }
        }
    }

    /// <summary>Computes exp(−decay × gap) for the gap before each row, and returns the gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double* FillSurvival<T>(ReadOnlySpan<double> times)
        where T : struct, ILanes<T>
    {
        double* gaps = _survival[decays.Length];
        double previous = _time;
        for (int at = 0; at < times.Length; previous = times[at++])
        {
            gaps[at] = times[at] - previous;
        }

        for (int decay = 0; decay < decays.Length; decay++)
        {
            double* survival = _survival[decay];
            T rate = T.Of(decays[decay]);
            for (nint at = 0; at < times.Length; at += T.Count)
            {
                T.Store(survival + at, LaneMath.Decay(rate * T.Load(gaps + at)));
            }
        }

        _time = previous;
        return gaps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take<T>(ReadOnlySpan<double> times, ReadOnlySpan<short> codes, CommonSums?[] sums)
        where T : struct, ILanes<T>
    {
        (nint width, nint length, nint pitch) = (_width, _levels.Length, _survival.Pitch);
        double* gaps = FillSurvival<T>(times),
            levels = _levels.Pointer,
            tied = _tied.Pointer,
            survival = _survival[0],
            units = _units.Pointer + width;
        for (int row = 0; row < codes.Length; row++, survival++)
        {
            CommonSums? target = sums[1 + codes[row]];
            double* unit = units + (codes[row] * width),
                jumps = target is null ? levels : target.Jumps;

            // Tied rows see the same sums: a gap of zero decays nothing, and the tied events are added only at a later time.
            T isLater = T.Of(gaps[row] > 0 ? 1 : 0),
                excitation = default;
            for (nint source = 0; source < width; source += T.Count)
            {
                T waiting = T.Load(tied + source),
                    added = isLater * waiting;
                T.Store(tied + source, waiting - added + T.Load(unit + source));
                double* factor = survival;
                for (nint at = source; at < length; at += width, factor += pitch)
                {
                    T decay = T.Of(*factor),
                        level = LaneMath.Flushed(decay, T.Load(levels + at), decay * added);
                    T.Store(levels + at, level);
                    excitation = T.MultiplyAdd(T.Load(jumps + at), level, excitation);
                }
            }

            target?.Add<T>(T.Sum(excitation), levels, length);
        }
    }
}
