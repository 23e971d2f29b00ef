using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>A pass's sums over the target's events: Σ log b and its derivatives. An instance is one thread's scratch.</summary>
internal sealed unsafe class EventSums<T>(TargetLikelihood target, PassValues values, DecaySweep<T> sweep, Derivatives derivatives)
    where T : struct, ILanes<T>
{
    private readonly int _terms = target.Groups.Length;
    private readonly EventRows _events = new(target.Timeline, sweep.Sums, target.Groups.Length * sweep.Moments);
    private readonly AlignedBuffer _inverses = new(Timeline.BlockSteps + 8),
        _products = new(8);

    /// <summary>
    /// A row for each entry of the gradient of log b. Events are collected here, and their outer products added a batch at a time.
    /// </summary>
    private readonly RowTable? _scores =
        derivatives == Derivatives.Second ? new(RowProducts.Padded(target.Layout.Size), Timeline.BlockSteps) : null;
    private int _batched;

    /// <param name="episode">The block's episode.</param>
    /// <param name="block">The block that the sweep has just passed.</param>
    /// <param name="sums">Takes the sums.</param>
    /// <param name="predictors">If given, takes the linear predictor at each event.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int episode, Block block, PassSums sums, double[]? predictors)
    {
        short[]? rateCodes = target.Design.RateCodes?[episode];
        ReadOnlySpan<int> rows = rateCodes is null ? default : target.Timeline.Rows.AsSpan(block.FirstStep, block.Steps);
        double* inverses = _inverses.Pointer;
        for (int first = 0; first < block.Events; first += Timeline.BlockSteps)
        {
            ReadOnlySpan<byte> steps = _events.Batch(block, first);
            RowTable moments = _events.At(block, steps);
            if (_batched + steps.Length > Timeline.BlockSteps)
            {
                Flush(sums);
            }

            FillPredictors(moments, steps.Length, rateCodes is null ? values.Rates[0] : 0);
            for (int at = 0; rateCodes is not null && at < steps.Length; at++)
            {
                inverses[at] += values.Rates[rateCodes[rows[steps[at]]]];
            }

            if (predictors is not null)
            {
                new Span<double>(inverses, steps.Length).CopyTo(predictors.AsSpan(block.FirstEvent + first));
            }

            *sums.Logs += Invert(steps.Length);
            for (int term = 0; term < _terms; term++)
            {
                AddScores(term, moments[term * sweep.Moments], moments.Pitch, steps.Length, sums);
            }

            AddRates(steps, rows, rateCodes, sums);
            _batched += steps.Length;
        }
    }

    /// <summary>Adds the outer products of the gradients that have been collected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush(PassSums sums)
    {
        if (_scores is not null && _batched > 0)
        {
            for (int score = 0; _batched % T.Count != 0 && score < sums.ScoreCount; score++)
            {
                T.Store(_scores[score] + _batched, default);
            }

            RowProducts.Add<T>(_scores, _scores, sums.ScorePitch, _batched, sums.GradientProducts);
        }

        _batched = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPredictors(RowTable moments, nint count, double rate)
    {
        (nint pitch, double[] jumps) = (moments.Pitch * sweep.Moments, values.Jumps);
        double* predictors = _inverses.Pointer;

        // Two vectors at a time. Rows have room for the second.
        for (nint at = 0; at < count; at += 2 * T.Count)
        {
            (T first, T second) = (T.Of(rate), T.Of(rate));
            double* row = moments[0] + at;
            foreach (double jump in jumps)
            {
                first = T.MultiplyAdd(T.Of(jump), T.Load(row), first);
                second = T.MultiplyAdd(T.Of(jump), T.Load(row + T.Count), second);
                row += pitch;
            }

            T.Store(predictors + at, first);
            T.Store(predictors + at + T.Count, second);
        }
    }

    /// <summary>
    /// Turns the linear predictors into their inverses, followed by zeros, and returns the sum of their logarithms, taking one for each
    /// product of eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Invert(int count)
    {
        double* predictors = _inverses.Pointer,
            products = _products.Pointer;
        double logs = 0;
        T.Store(predictors + count, T.Of(1));
        for (int first = 0; first < count; first += 8 * T.Count)
        {
            T product = T.Of(1);
            for (int at = first; at < Math.Min(count, first + (8 * T.Count)); at += T.Count)
            {
                product *= T.Load(predictors + at);
                T.Store(predictors + at, T.Of(1) / T.Load(predictors + at));
            }

            T.Store(products, product);
            for (int lane = 0; lane < T.Count; lane++)
            {
                logs += Math.Log(products[lane]);
            }
        }

        T.Store(predictors + count, default);
        return logs;
    }

    /// <summary>
    /// Sums one term's moments divided by the linear predictor, and stores the events' gradients if the Hessian is needed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScores(int term, double* moments, nint pitch, nint count, PassSums sums)
    {
        int wanted = sweep.Moments;
        double* inverses = _inverses.Pointer,
            densities = _scores is null ? null : _scores[term] + _batched,
            decayScores = wanted < 3 ? null : _scores![_terms + term] + _batched;
        (T s0, T s1, T s2) = (T.Of(0), T.Of(0), T.Of(0));
        for (nint at = 0; at < count; at += T.Count)
        {
            T inverse = T.Load(inverses + at),
                m0 = T.Load(moments + at) * inverse;
            s0 += m0;
            if (densities is not null)
            {
                T.Store(densities + at, m0);
            }

            if (wanted > 1)
            {
                T m1 = T.Load(moments + pitch + at) * inverse;
                s1 += m1;
                if (wanted > 2)
                {
                    T.Store(decayScores + at, m0 - m1);
                    s2 += T.Load(moments + (2 * pitch) + at) * inverse;
                }
            }
        }

        sums.Densities[term] += T.Sum(s0);
        if (wanted > 1)
        {
            sums.Densities[_terms + term] += T.Sum(s0 - s1);
            sums.Densities[(2 * _terms) + term] += T.Sum(T.MultiplyAdd(s1, T.Of(-3), s0 + s2));
        }
    }

    /// <summary>The derivative of log b in a baseline rate is 1 / b, or zero where another rate holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRates(ReadOnlySpan<byte> steps, ReadOnlySpan<int> rows, short[]? rateCodes, PassSums sums)
    {
        var inverses = new ReadOnlySpan<double>(_inverses.Pointer, steps.Length);
        int first = sums.ScoreCount - values.Rates.Length;
        if (rateCodes is null)
        {
            *sums.Inverses += Spans.Sum(inverses);
            if (_scores is not null)
            {
                inverses.CopyTo(_scores.Span(first)[_batched..]);
            }

            return;
        }

        for (int score = first; _scores is not null && score < sums.ScoreCount; score++)
        {
            _scores.Span(score).Slice(_batched, steps.Length).Clear();
        }

        for (int at = 0; at < steps.Length; at++)
        {
            int rate = rateCodes[rows[steps[at]]];
            sums.Inverses[rate] += inverses[at];
            if (_scores is not null)
            {
                _scores[first + rate][_batched + at] = inverses[at];
            }
        }
    }
}
