using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>The part of a pass that sums over steps: ∫ λ and its derivatives. An instance is one thread's scratch.</summary>
internal sealed unsafe class StepSums<T>(TargetLikelihood target, PassValues values, DecaySweep<T> sweep)
    where T : struct, ILanes<T>
{
    /// <summary>The rows of the scratch: each step's length, its integral of the linear predictor, a term's DI, and a product.</summary>
    private const int Lengths = 0,
        Totals = 1,
        DecayDerivatives = 2,
        Weighted = 3;

    private readonly Timeline _timeline = target.Timeline;
    private readonly DesignMatrix _design = target.Design;
    private readonly int _terms = target.Groups.Length;
    private readonly BlockFactors<T> _factors = new(target.Design, values);
    private readonly RowTable _scratch = new(4, Timeline.BlockSteps);

    /// <summary>The factor times each entry of x that is not zero all through the block.</summary>
    private readonly RowTable _multipliers = new(
        target.Design.Labels is null ? target.Design.Coefficients : Math.Min(target.Design.Coefficients, Timeline.BlockSteps),
        Timeline.BlockSteps
    );

    /// <summary>For each multiplier, its entry of x.</summary>
    private readonly List<int> _entries = [];

    /// <summary>Adds the block that the sweep has just passed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int episode, int index, PassSums sums)
    {
        Block block = _timeline.Blocks[index];
        if (_design.IsSteady)
        {
            AddSteady(index, block, sums);
            return;
        }

        ReadOnlySpan<int> rows = _timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        _factors.Fill(episode, rows);
        FillMultipliers(_design.Labels?[episode], rows);
        _timeline.Lengths(block, _scratch.Span(Lengths));
        AddTimes(_design.RateCodes?[episode], rows, sums);
        for (int term = 0; term < _terms; term++)
        {
            AddIntegrals(term, block.Steps, sums);
        }

        AddCovariates(block, _design.Labels?[episode], rows, sums);
    }

    /// <summary>With a constant baseline and no factor, the steps' integrals telescope to the block's two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSteady(int index, Block block, PassSums sums)
    {
        for (int term = 0; term < _terms; term++)
        {
            int[] ranges = _timeline.SourceRanges[target.Groups[term]];
            sums.Integrals[term] += ranges[(2 * index) + 1] - ranges[2 * index] + sweep.Decrease(term, 0);
            sums.Integrals[_terms + term] -= sweep.Moments > 1 ? sweep.Decrease(term, 1) : 0;
            sums.Curvatures[term] += sweep.Moments > 2 ? sweep.Decrease(term, 2) - sweep.Decrease(term, 1) : 0;
        }

        *sums.Times += _timeline.Ends[block.FirstStep + block.Steps - 1] - block.From;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMultipliers(short[]? labels, ReadOnlySpan<int> rows)
    {
        double* factors = _factors.Factors;
        _entries.Clear();
        for (int index = 0; labels is null && index < _design.Coefficients; index++)
        {
            _entries.Add(index);
            Multiply(_multipliers[index], factors, _factors.Covariate(index), rows.Length);
        }

        for (int step = 0, at = 0; labels is not null && step < rows.Length; step++)
        {
            int label = labels[rows[step]];
            at = step > 0 && _entries[at] == label ? at : _entries.IndexOf(label);
            if (at < 0)
            {
                _multipliers.Span(at = _entries.Count).Clear();
                _entries.Add(label);
            }

            _multipliers[at][step] = factors[step];
        }
    }

    /// <summary>Adds the baseline's contribution to each row of the sums, and to each step's integral of the linear predictor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTimes(short[]? rateCodes, ReadOnlySpan<int> rows, PassSums sums)
    {
        double[] rates = values.Rates;
        double* lengths = _scratch[Lengths],
            totals = _scratch[Totals];
        for (int step = 0; rateCodes is null && step < rows.Length; step += T.Count)
        {
            T.Store(totals + step, T.Of(rates[0]) * T.Load(lengths + step));
        }

        for (int step = 0; rateCodes is not null && step < rows.Length; step++)
        {
            totals[step] = rates[rateCodes[rows[step]]] * lengths[step];
        }

        for (int at = -1; at < _entries.Count; at++)
        {
            double* multiplier = at < 0 ? _factors.Factors : _multipliers[at],
                times = sums.Times + (at < 0 ? 0 : (1 + _entries[at]) * rates.Length);
            *times += rateCodes is null ? LaneMath.Dot<T>(multiplier, lengths, rows.Length) : 0;
            for (int step = 0; rateCodes is not null && step < rows.Length; step++)
            {
                times[rateCodes[rows[step]]] += multiplier[step] * lengths[step];
            }
        }
    }

    /// <summary>Adds one term's contribution to each row of the sums, and to each step's integral of the linear predictor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIntegrals(int term, nint steps, PassSums sums)
    {
        int moments = sweep.Moments;

        // Where a moment is not computed, a lower one is read in its place to avoid a branch, and the result is discarded.
        double* integrals = sweep.Integrals(term),
            first = sweep.Moment(term, Math.Min(1, moments - 1)),
            second = sweep.Moment(term, moments - 1),
            factors = _factors.Factors,
            totals = _scratch[Totals],
            changes = _scratch[DecayDerivatives];
        (T weight, T sum, T derivative, T curvature) = (T.Of(values.Weights[term]), T.Of(0), T.Of(0), T.Of(0));
        for (nint at = 0; at < steps; at += T.Count)
        {
            (T factor, T integral, T change) = (T.Load(factors + at), T.Load(integrals + at), T.Load(first + at) - T.Load(first + at - 1));
            T.Store(changes + at, change);
            LaneMath.AddScaled(totals + at, weight, integral);
            (sum, derivative) = (T.MultiplyAdd(factor, integral, sum), T.MultiplyAdd(factor, change, derivative));
            curvature = T.MultiplyAdd(factor, T.Load(second + at) - T.Load(second + at - 1), curvature);
        }

        sums.Integrals[term] += T.Sum(sum);
        sums.Integrals[_terms + term] += moments > 1 ? T.Sum(derivative) : 0;
        sums.Curvatures[term] += moments > 2 ? T.Sum(derivative - curvature) : 0;
        for (int index = 0; index < _entries.Count; index++)
        {
            double* multiplier = _multipliers[index],
                row = sums.Integrals + (2 * (1 + _entries[index]) * _terms) + term;
            (sum, derivative) = (T.Of(0), T.Of(0));
            for (nint at = 0; at < steps; at += T.Count)
            {
                sum = T.MultiplyAdd(T.Load(multiplier + at), T.Load(integrals + at), sum);
                derivative = T.MultiplyAdd(T.Load(multiplier + at), T.Load(changes + at), derivative);
            }

            row[0] += T.Sum(sum);
            row[_terms] += moments > 1 ? T.Sum(derivative) : 0;
        }
    }

    /// <summary>x xᵀ ∫ λ, which is diagonal for a one-hot x, and the sum of x over the events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCovariates(Block block, short[]? labels, ReadOnlySpan<int> rows, PassSums sums)
    {
        ReadOnlySpan<byte> steps = _timeline.EventSteps.AsSpan(block.FirstEvent, block.Events);
        int count = _design.Coefficients;
        if (labels is not null)
        {
            for (int at = 0; at < _entries.Count; at++)
            {
                sums.CovariateProducts[_entries[at] * (count + 1)] += LaneMath.Dot<T>(_multipliers[at], _scratch[Totals], rows.Length);
            }

            foreach (byte step in steps)
            {
                sums.Covariates[labels[rows[step]]]++;
            }

            return;
        }

        for (int index = 0; index < count; index++)
        {
            double* covariate = _factors.Covariate(index);
            Multiply(_scratch[Weighted], _scratch[Totals], covariate, rows.Length);
            for (int other = 0; other <= index; other++)
            {
                sums.CovariateProducts[(index * count) + other] += LaneMath.Dot<T>(_scratch[Weighted], _multipliers[other], rows.Length);
            }

            double atEvents = 0;
            foreach (byte step in steps)
            {
                atEvents += covariate[step];
            }

            sums.Covariates[index] += atEvents;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(double* product, double* left, double* right, nint length)
    {
        for (nint at = 0; at < length; at += T.Count)
        {
            T.Store(product + at, T.Load(left + at) * T.Load(right + at));
        }
    }
}
