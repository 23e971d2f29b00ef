using System.Numerics;
using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Models.Factors;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>
/// One type's log-likelihood Σ log g + Σ log h − ∫ g h, with its gradient and Hessian, in one pass. The integral is linear in the
/// factor's coefficients, so only events add to their Hessian, and no matrix as long as the data is ever formed.
/// A vector holds the design's variables, and then the Hawkes term.
/// </summary>
internal sealed class FactorLikelihood(FactorDesign design, Target target, Execution execution)
{
    private readonly BlockExcitation _excitation = new(target, execution.Width);
    private readonly double[] _gradients = new double[1 + (2 * target.Slots.Length)];
    private readonly StepWeights _weights = new();
    private readonly int _terms = target.Slots.Length;
    private IOuterSum? _outer;
    private double[] _eventWeights = [];

    public FlooredFactor Factor { get; } = new(design);

    public int Size => design.Size + _gradients.Length;

    /// <summary>The events at which the factor was at its floor in the last pass.</summary>
    public long Floored { get; private set; }

    public double Value(FactorPoint fit)
    {
        LikelihoodSums sums = NewSums();
        foreach (StepBlock block in Along(fit.Variables, fit.Hawkes))
        {
            AddValue(sums, block, fit.Hawkes);
        }

        Floored = sums.Floored;
        return sums.Logs - sums.Integral;
    }

    /// <summary>Fills the value, the gradient, the information and the scales.</summary>
    public void Evaluate(Evaluation point)
    {
        (double[] variables, HawkesTerm hawkes) = (point.X[..design.Size], HawkesTerm.Of(point.X.AsSpan(design.Size)));
        LikelihoodSums sums = NewSums();
        _outer ??= design.NewOuterSum(execution.Width);
        foreach (StepBlock block in Along(variables, hawkes))
        {
            AddValue(sums, block, hawkes);
            AddDerivatives(sums, block, hawkes, 0, block.Steps);
            AddOuter(_outer, block);
            AddCorners(sums, _outer, block, hawkes);
        }

        (point.Value, Floored) = (sums.Logs - sums.Integral, sums.Floored);
        sums.Gradient(variables, hawkes).CopyTo(point.Gradient, 0);
        _outer.MoveTo(point.Information, Size);
        sums.FillInformation(point, hawkes);
    }

    /// <summary>Σ s s′ over the gradients s of batches of equal observed time: the variance of the score, for the sandwich.</summary>
    public double[] GradientProducts(FactorPoint fit, int batches)
    {
        double[] pairs = new double[Size * Size];
        (LikelihoodSums sums, double clock, double length) = (NewSums(), 0, target.ObservedTime / batches);
        void EndBatch()
        {
            double[] score = sums.Gradient(fit.Variables, fit.Hawkes);
            for (int row = 0; row < Size; row++)
            {
                Spans.AddScaled(pairs.AsSpan(row * Size, Size), score[row], score);
            }

            (sums, clock) = (NewSums(), clock % length);
        }

        foreach (StepBlock block in Along(fit.Variables, fit.Hawkes))
        {
            for (int from = 0, to = 0; from < block.Steps; from = to)
            {
                while (to < block.Steps && clock < length)
                {
                    clock += block.Gaps[to++];
                }

                AddDerivatives(sums, block, fit.Hawkes, from, to);
                if (clock >= length)
                {
                    EndBatch();
                }
            }
        }

        EndBatch();
        return pairs;
    }

    private LikelihoodSums NewSums() => new(design, _terms);

    private IEnumerable<StepBlock> Along(double[] variables, HawkesTerm hawkes)
    {
        double[] coefficients = design.Coefficients(variables);
        foreach (StepBlock block in _excitation.Along(design.Store, hawkes.LogDecays, execution.Cancellation))
        {
            Factor.Find(block, coefficients);
            yield return block;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddValue(LikelihoodSums sums, StepBlock block, HawkesTerm hawkes)
    {
        double logs = 0;
        foreach (int step in _excitation.Events)
        {
            logs += Math.Log(Math.Max(Factor.Values[step], LinearFactor.Floor) * _excitation.At(hawkes, step));
            sums.Floored += Factor.IsFloored(step) ? 1 : 0;
        }

        sums.Logs += logs;
        sums.Integral += hawkes.Baseline * Spans.Dot(block.Gaps, Factor.Values);
        for (int term = 0; term < _terms; term++)
        {
            sums.Integral += hawkes.Weights[term] * Integral(term, 0, 0, block.Steps);
        }
    }

    /// <summary>∫ g φ over some steps, for a term's kernel sum or its derivative of that order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integral(int term, int order, int from, int to)
    {
        ReadOnlySpan<double> starts = _excitation.AtStarts(term, order),
            ends = _excitation.AtEnds(term, order);
        (double[] factor, Vector<double> lanes, int step) = (Factor.Values, default, from);
        for (; step + Vector<double>.Count <= to; step += Vector<double>.Count)
        {
            lanes += new Vector<double>(factor, step) * (new Vector<double>(starts[step..]) - new Vector<double>(ends[step..]));
        }

        double sum = Vector.Sum(lanes);
        for (; step < to; step++)
        {
            sum += factor[step] * (starts[step] - ends[step]);
        }

        return sum;
    }

    private void AddDerivatives(LikelihoodSums sums, StepBlock block, HawkesTerm hawkes, int from, int to)
    {
        _weights.Clear(block.Steps);
        AddEvents(sums, hawkes, from, to);
        _weights.Set(1, block.Gaps, []);
        for (int series = 2; ; series++)
        {
            // The series are 1 / g at the events, the gaps, each term's integral, and then its derivative.
            bool done = series == 2 + (2 * _terms);
            if (done || series % StepWeights.Lanes == 0)
            {
                _weights.Total(from, to, Factor.Derivatives.AsSpan(0, block.Steps));
                design.AddSums(block, _weights, sums.ByCoefficient[(series - 1) / StepWeights.Lanes]);
                _weights.Clear(done ? 0 : block.Steps);
            }

            if (done)
            {
                return;
            }

            (int order, int term) = Math.DivRem(series - 2, _terms);
            _weights.Set(series % StepWeights.Lanes, _excitation.AtStarts(term, order), _excitation.AtEnds(term, order));
            sums.Curvatures[term] -= order == 1 && target.IsFree(term) ? Integral(term, 2, from, to) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvents(LikelihoodSums sums, HawkesTerm hawkes, int from, int to)
    {
        foreach (int step in _excitation.Events)
        {
            if (step < from || step >= to)
            {
                continue;
            }

            _weights.At(step, 0) += Factor.Values[step] > 0 ? 1 / Factor.Values[step] : 0;
            double inverse = _gradients[0] = 1 / _excitation.At(hawkes, step);
            for (int term = 0; term < _terms; term++)
            {
                (double value, double first, double second) = _excitation.KernelAt(term, step);
                (_gradients[1 + term], _gradients[1 + _terms + term]) = (value * inverse, first * inverse);
                sums.Curvatures[term] += second * inverse;
            }

            for (int row = 0, at = 0; row < _gradients.Length; row++)
            {
                sums.Gradients[row] += _gradients[row];
                foreach (double gradient in _gradients)
                {
                    sums.GradientProducts[at++] += _gradients[row] * gradient;
                }
            }
        }
    }

    private void AddOuter(IOuterSum outer, StepBlock block)
    {
        ReadOnlySpan<ushort> events = _excitation.Events;
        _eventWeights = _eventWeights.Length >= events.Length ? _eventWeights : new double[2 * events.Length];
        for (int at = 0; at < events.Length; at++)
        {
            _eventWeights[at] = Factor.Values[events[at]] is > 0 and double factor ? 1 / (factor * factor) : 0;
        }

        outer.Add(block, events, _eventWeights.AsSpan(0, events.Length));
    }

    /// <summary>
    /// On the rounded corner of the floor the integral is not linear in the coefficients: it has an intercept, and adds curvature.
    /// </summary>
    private void AddCorners(LikelihoodSums sums, IOuterSum outer, StepBlock block, HawkesTerm hawkes)
    {
        ReadOnlySpan<ushort> steps = Factor.Rounded;
        double[] curvatures = new double[steps.Length];
        for (int at = 0; at < steps.Length; at++)
        {
            (int step, double intercept) = (steps[at], Factor.Intercept(steps[at]));
            double Drop(int term, int order) => _excitation.AtStarts(term, order)[step] - _excitation.AtEnds(term, order)[step];
            double integral = hawkes.Baseline * block.Gaps[step];
            sums.Gradients[0] -= intercept * block.Gaps[step];
            for (int term = 0; term < _terms; term++)
            {
                integral += hawkes.Weights[term] * Drop(term, 0);
                sums.Gradients[1 + term] -= intercept * Drop(term, 0);
                sums.Gradients[1 + _terms + term] -= intercept * Drop(term, 1);
            }

            curvatures[at] = Math.Max(0, integral) / (2 * Factor.Rounding);
        }

        outer.Add(block, steps, curvatures);
    }
}
