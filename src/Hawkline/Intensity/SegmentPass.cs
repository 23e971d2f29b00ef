using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>The hot loop: turns one segment's decayed sums into its <see cref="PassSums"/>. An instance is one thread's scratch.</summary>
internal sealed unsafe class SegmentPass<T>(TargetLikelihood target, PassValues values)
    where T : struct, ILanes<T>
{
    /// <summary>Events are taken this many at a time, so that their scores stay in the first cache.</summary>
    private const int Batch = 64;

    private readonly Timeline _timeline = target.Timeline;
    private readonly BookDesign _design = target.Design;
    private readonly bool _freeDecays = target.FreeDecays;
    private readonly int _terms = target.Groups.Length;
    private readonly DecaySweep<T> _sweep = new(target.Groups, target.FreeDecays ? 3 : 1, arrivals: !target.Design.IsSteady);
    private readonly AlignedBuffer _inverses = new(Batch + 16);

    /// <summary>For each step, the factor, and in further rows that times each covariate. Rows come in threes.</summary>
    private readonly AlignedBuffer _factors = new(
        (3 + (target.Design.Numbers is null ? 0 : target.Design.Coefficients)) * Timeline.BlockSteps
    );
    private readonly AlignedBuffer _offspring = new(T.Count * Timeline.BlockSteps);
    private readonly AlignedBuffer _totals = new(Timeline.BlockSteps);
    private readonly AlignedBuffer _scores = new(Batch * (target.Layout.Size + 16));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Segment segment, double* carry, Derivatives derivatives, PassSums sums, double[]? brackets)
    {
        sums.Buffer.Span.Clear();
        _sweep.Start(carry);
        for (int index = segment.FirstBlock; index < segment.EndBlock; index++)
        {
            Block block = _timeline.Blocks[index];
            _sweep.Advance(_timeline, index, values.Decays.Pointer);
            for (int first = block.FirstEvent; first < block.FirstEvent + block.Events; first += Batch)
            {
                ReadOnlySpan<byte> steps = _timeline.EventSteps.AsSpan(first, Math.Min(Batch, block.FirstEvent + block.Events - first));
                AddEvents(segment.Episode, block, steps, sums, brackets is null ? default : brackets.AsSpan(first));
                if (derivatives == Derivatives.Second)
                {
                    LaneMath.AddProduct<T>(_scores.Pointer, _scores.Pointer, steps.Length, sums.ScorePitch, sums.ScorePairs);
                }
            }

            if (_design.IsSteady)
            {
                AddSteady(index, block, sums);
            }
            else
            {
                AddModulated(segment.Episode, block, sums);
            }
        }
    }

    /// <summary>Σ log b and its derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvents(int episode, Block block, ReadOnlySpan<byte> steps, PassSums sums, Span<double> brackets)
    {
        short[]? rateCodes = _design.RateCodes?[episode];
        ReadOnlySpan<int> rows = rateCodes is null ? default : _timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        double* inverses = _inverses.Pointer,
            rateScores = _scores.Pointer + sums.ScoreCount - _design.Rates;
        FillBrackets(steps, rateCodes is null ? values.Rates[0] : 0);
        for (int at = 0; rateCodes is not null && at < steps.Length; at++)
        {
            inverses[at] += values.Rates[rateCodes[rows[steps[at]]]];
        }

        new Span<double>(inverses, brackets.IsEmpty ? 0 : steps.Length).CopyTo(brackets);
        *sums.Logs += Invert(steps.Length);

        // Scores are packed without padding, so a vector can spill into the next part. This order overwrites the spills.
        for (int term = _sweep.Stride - T.Count; term >= 0; term -= T.Count)
        {
            AddScores(term, steps, sums);
        }

        *sums.Inverses += rateCodes is null ? CopyInverses(rateScores, sums.ScorePitch, steps.Length) : 0;
        for (int at = 0; rateCodes is not null && at < steps.Length; at++, rateScores += sums.ScorePitch)
        {
            new Span<double>(rateScores, _design.Rates).Clear();
            sums.Inverses[rateCodes[rows[steps[at]]]] += rateScores[rateCodes[rows[steps[at]]]] = inverses[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBrackets(ReadOnlySpan<byte> steps, double rate)
    {
        (int stride, nint pitch) = (_sweep.Stride, _sweep.Pitch);
        double* brackets = _inverses.Pointer,
            peaks = values.Peaks.Pointer,
            table = _sweep.Sums;
        for (int at = 0; at < steps.Length; at++)
        {
            brackets[at] = rate + LaneMath.Dot<T>(peaks, table + (steps[at] * pitch), stride);
        }
    }

    /// <summary>
    /// Turns the brackets into their inverses, and returns the sum of their logarithms, taking one for each product of eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Invert(int count)
    {
        double* brackets = _inverses.Pointer,
            products = _inverses.Pointer + Batch + 8;
        double logs = 0;
        T.Store(brackets + count, T.Of(1));
        for (int first = 0; first < count; first += 8 * T.Count)
        {
            T product = T.Of(1);
            for (int at = first; at < Math.Min(count, first + (8 * T.Count)); at += T.Count)
            {
                product *= T.Load(brackets + at);
                T.Store(brackets + at, T.Of(1) / T.Load(brackets + at));
            }

            T.Store(products, product);
            for (int lane = 0; lane < T.Count; lane++)
            {
                logs += Math.Log(products[lane]);
            }
        }

        return logs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CopyInverses(double* scores, nint pitch, int count)
    {
        double* inverses = _inverses.Pointer;
        double sum = 0;
        for (int at = 0; at < count; at++, scores += pitch)
        {
            sum += *scores = inverses[at];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScores(int term, ReadOnlySpan<byte> steps, PassSums sums)
    {
        (nint stride, nint pitch, nint scorePitch, nint terms, bool freeDecays) = (
            _sweep.Stride,
            _sweep.Pitch,
            sums.ScorePitch,
            _terms,
            _freeDecays
        );
        double* scores = _scores.Pointer + term,
            table = _sweep.Sums + term,
            inverses = _inverses.Pointer,
            totals = sums.Densities + term;
        (T density, T slope, T curvature) = (T.Load(totals), T.Load(totals + stride), T.Load(totals + (2 * stride)));
        for (int at = 0; at < steps.Length; at++, scores += scorePitch)
        {
            double* moments = table + (steps[at] * pitch);
            (T inverse, T m0) = (T.Of(inverses[at]), T.Load(moments));
            T.Store(scores, m0 * inverse);
            density += m0 * inverse;
            if (freeDecays)
            {
                T m1 = T.Load(moments + stride);
                T.Store(scores + terms, (m0 - m1) * inverse);
                slope += (m0 - m1) * inverse;
                curvature = T.MultiplyAdd(T.MultiplyAdd(m1, T.Of(-3), m0 + T.Load(moments + (2 * stride))), inverse, curvature);
            }
        }

        T.Store(totals, density);
        T.Store(totals + stride, slope);
        T.Store(totals + (2 * stride), curvature);
    }

    /// <summary>With a constant baseline and no factor, the steps' integrals telescope to the block's two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSteady(int index, Block block, PassSums sums)
    {
        int stride = _sweep.Stride;
        for (int term = 0; term < _terms; term++)
        {
            int[] ranges = _timeline.SourceRanges[target.Groups[term]];
            double* before = _sweep.Sums - _sweep.Pitch + term,
                after = _sweep.Last + term;
            sums.Integrals[term] += ranges[(2 * index) + 1] - ranges[2 * index] + before[0] - after[0];
            if (_freeDecays)
            {
                sums.Integrals[stride + term] += after[stride] - before[stride];
                sums.Curvatures[term] += after[stride] - before[stride] - (after[2 * stride] - before[2 * stride]);
            }
        }

        *sums.Times += block.Duration;
    }

    /// <summary>∫ λ and its derivatives, step by step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddModulated(int episode, Block block, PassSums sums)
    {
        ReadOnlySpan<int> rows = _timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        values.Factors<T>(_design, episode, rows, _factors.Pointer);
        double[]? numbers = _design.Numbers?[episode];
        int count = numbers is null ? 0 : _design.Coefficients;
        for (int index = 0; index < count; index++)
        {
            double* multipliers = _factors.Pointer + ((1 + index) * Timeline.BlockSteps);
            for (int step = 0; step < rows.Length; step++)
            {
                multipliers[step] = _factors.Pointer[step] * numbers![(rows[step] * count) + index];
            }
        }

        _offspring.Span.Clear();
        for (int row = 0; row <= count; row += 3)
        {
            for (int term = 0; term < _sweep.Stride; term += T.Count)
            {
                AddIntegrals(block.Steps, term, row, Math.Min(3, count + 1 - row), sums);
            }
        }

        AddTimes(episode, block, count, sums);
        if (_design.Labels?[episode] is { } labels)
        {
            AddLabels(episode, block, labels, sums);
        }
        else if (numbers is not null)
        {
            AddCovariates(block, numbers, sums);
        }
    }

    /// <summary>
    /// Fills up to three rows of the sums over steps for one vector of terms, since reading the table costs more than using it.
    /// The first rows also give the curvature, and each step's offspring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIntegrals(int steps, int term, int row, int rows, PassSums sums)
    {
        // Fixed decays have no higher moments, so the lowest stands in for them, and what comes of it is left out.
        (nint stride, nint pitch, nint higher, T free) = (
            _sweep.Stride,
            _sweep.Pitch,
            _freeDecays ? _sweep.Stride : 0,
            T.Of(_freeDecays ? 1 : 0)
        );
        double* after = _sweep.Sums + term,
            multipliers = _factors.Pointer + (row * Timeline.BlockSteps),
            offspring = _offspring.Pointer;
        T weights = row == 0 ? T.Load(values.Weights.Pointer + term) : default;
        (T m0, T m1, T m2) = (T.Load(after - pitch), T.Load(after + higher - pitch), T.Load(after + (2 * higher) - pitch));
        (T i0, T i1, T i2, T s0, T s1, T s2, T bend) = (T.Of(0), T.Of(0), T.Of(0), T.Of(0), T.Of(0), T.Of(0), T.Of(0));
        for (int step = 0; step < steps; step++, after += pitch, offspring += T.Count)
        {
            T own = m0 + T.Load(after + pitch - stride) - T.Load(after),
                rise = T.Load(after + higher) - m1,
                first = T.Of(multipliers[step]),
                second = T.Of(multipliers[Timeline.BlockSteps + step]),
                third = T.Of(multipliers[(2 * Timeline.BlockSteps) + step]);
            bend = T.MultiplyAdd(first, T.Load(after + (2 * higher)) - m2, bend);
            (m0, m1, m2) = (T.Load(after), T.Load(after + higher), T.Load(after + (2 * higher)));
            (i0, i1, i2) = (T.MultiplyAdd(first, own, i0), T.MultiplyAdd(second, own, i1), T.MultiplyAdd(third, own, i2));
            (s0, s1, s2) = (T.MultiplyAdd(first, rise, s0), T.MultiplyAdd(second, rise, s1), T.MultiplyAdd(third, rise, s2));
            LaneMath.AddScaled(offspring, weights, own);
        }

        for (int at = 0; at < rows; at++)
        {
            double* integrals = sums.Integrals + (2 * (row + at) * stride) + term;
            LaneMath.AddScaled(
                integrals,
                T.Of(1),
                at == 0 ? i0
                    : at == 1 ? i1
                    : i2
            );
            LaneMath.AddScaled(
                integrals + stride,
                free,
                at == 0 ? s0
                    : at == 1 ? s1
                    : s2
            );
        }

        LaneMath.AddScaled(sums.Curvatures + term, row == 0 ? free : default, s0 - bend);
    }

    /// <summary>The rates' share of each row of the sums. It leaves each step's integral of the bracket in the totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTimes(int episode, Block block, int covariates, PassSums sums)
    {
        (short[]? rateCodes, double[] rates) = (_design.RateCodes?[episode], values.Rates);
        ReadOnlySpan<double> gaps = _timeline.Gaps.AsSpan(block.FirstStep, block.Steps);
        for (int step = 0; step < gaps.Length; step++)
        {
            int rate = rateCodes is null ? 0 : rateCodes[_timeline.Rows[block.FirstStep + step]];
            _totals.Pointer[step] = (rates[rate] * gaps[step]) + T.Sum(T.Load(_offspring.Pointer + (step * T.Count)));
            for (int row = 0; rateCodes is not null && row <= covariates; row++)
            {
                sums.Times[(row * rates.Length) + rate] += _factors.Pointer[(row * Timeline.BlockSteps) + step] * gaps[step];
            }
        }

        for (int row = 0; rateCodes is null && row <= covariates; row++)
        {
            sums.Times[row] += Spans.Dot(gaps, _factors.Span[(row * Timeline.BlockSteps)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCovariates(Block block, double[] numbers, PassSums sums)
    {
        ReadOnlySpan<int> rows = _timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        Span<double> weighted = _offspring.Span[..rows.Length];
        int count = _design.Coefficients;
        for (int index = 0; index < count; index++)
        {
            for (int step = 0; step < rows.Length; step++)
            {
                weighted[step] = _totals.Pointer[step] * numbers[(rows[step] * count) + index];
            }

            for (int other = 0; other <= index; other++)
            {
                sums.CovariatePairs[(index * count) + other] += Spans.Dot(weighted, _factors.Span[((1 + other) * Timeline.BlockSteps)..]);
            }

            double atEvents = 0;
            foreach (byte step in _timeline.EventSteps.AsSpan(block.FirstEvent, block.Events))
            {
                atEvents += numbers[(rows[step] * count) + index];
            }

            sums.Covariates[index] += atEvents;
        }
    }

    /// <summary>A one-hot x has a single entry, so each step adds to the row of its own label alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLabels(int episode, Block block, short[] labels, PassSums sums)
    {
        ReadOnlySpan<int> rows = _timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        (short[]? rateCodes, int stride, int pitch) = (_design.RateCodes?[episode], _sweep.Stride, _sweep.Pitch);
        for (int step = 0; step < rows.Length; step++)
        {
            (int label, double factor) = (labels[rows[step]], _factors.Pointer[step]);
            sums.Times[((1 + label) * _design.Rates) + (rateCodes?[rows[step]] ?? 0)] += factor * _timeline.Gaps[block.FirstStep + step];
            sums.CovariatePairs[label * (_design.Coefficients + 1)] += factor * _totals.Pointer[step];
            double* after = _sweep.Sums + (step * pitch),
                integrals = sums.Integrals + (2 * (1 + label) * stride);
            for (int term = 0; term < stride; term += T.Count)
            {
                LaneMath.AddScaled(integrals + term, T.Of(factor), _sweep.Integral(after + term));
                if (_freeDecays)
                {
                    LaneMath.AddScaled(
                        integrals + stride + term,
                        T.Of(factor),
                        T.Load(after + stride + term) - T.Load(after + stride + term - pitch)
                    );
                }
            }
        }

        foreach (byte step in _timeline.EventSteps.AsSpan(block.FirstEvent, block.Events))
        {
            sums.Covariates[labels[rows[step]]]++;
        }
    }
}
