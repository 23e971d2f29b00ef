using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>The passes over the data that the two losses of algorithm 1 need.</summary>
internal sealed class FactorSquaresPass(FactorDesign design, Target target, Execution execution)
{
    private readonly BlockExcitation _excitation = new(target, execution.Width);
    private readonly double[] _factor = new double[BlockShape.MostSteps];
    private readonly int _size = target.Slots.Length + 1;

    /// <summary>Σ X / h over the events: the paper's Φ′Γ, the only part of the loss (7) that depends on the Hawkes term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Ratios(HawkesTerm hawkes)
    {
        (var weights, var sums) = (new StepWeights(), new Vector256<double>[design.Size]);
        foreach (StepBlock block in _excitation.Along(design.Store, hawkes.LogDecays, execution.Cancellation))
        {
            weights.Clear(block.Steps);
            foreach (int step in _excitation.Events)
            {
                weights.At(step, 0) += 1 / _excitation.At(hawkes, step);
            }

            weights.Total(0, block.Steps, StepWeights.Ones[..block.Steps]);
            design.AddSums(block, weights, sums);
        }

        return design.Lane(sums, 0);
    }

    /// <param name="variables">The factor, or null for 1.</param>
    /// <param name="logDecays">Each term's.</param>
    /// <param name="derivatives">Whether those in the free log-decays are wanted.</param>
    public SquareSums Sums(double[]? variables, double[] logDecays, bool derivatives)
    {
        var sums = new SquareSums(logDecays.Length);
        double[]? coefficients = variables is null ? null : design.Coefficients(variables);
        foreach (StepBlock block in _excitation.Along(design.Store, logDecays, execution.Cancellation))
        {
            Span<double> factor = _factor.AsSpan(0, block.Steps);
            if (coefficients is null)
            {
                factor.Fill(1);
            }
            else
            {
                design.Along(block, coefficients, factor);
            }

            AddEvents(sums);
            Square(factor);
            sums.Gram[0] += Spans.Dot(factor, block.Gaps);
            AddDrops(sums, factor, derivatives);
        }

        TurnDropsIntoIntegrals(sums);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Square(Span<double> values)
    {
        foreach (ref double value in values)
        {
            value *= value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvents(SquareSums sums)
    {
        foreach (int step in _excitation.Events)
        {
            double factor = _factor[step];
            sums.AtEvents[0] += factor;
            for (int row = 1; row < _size; row++)
            {
                (double value, double first, double second) = _excitation.KernelAt(row - 1, step);
                sums.AtEvents[row] += factor * value;
                sums.AtEventsFirst[row] += factor * first;
                sums.AtEventsSecond[row] += factor * second;
            }
        }
    }

    private void AddDrops(SquareSums sums, ReadOnlySpan<double> squares, bool derivatives)
    {
        for (int row = 1; row < _size; row++)
        {
            for (int column = 0, at = row * _size; column < _size; column++, at++)
            {
                sums.Gram[at] += column <= row ? Drop(squares, row, 0, column, 0) : 0;
                if (derivatives && target.IsFree(row - 1))
                {
                    sums.GramFirst[at] += Drop(squares, row, 1, column, 0);
                    sums.GramSecond[at] += Drop(squares, row, 2, column, 0);
                    sums.GramMixed[at] += column > 0 && column <= row ? Drop(squares, row, 1, column, 1) : 0;
                }
            }
        }
    }

    /// <summary>Σ g² × the drop over the step of a product of two sums, or of their derivatives. Column 0 is the constant 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Drop(ReadOnlySpan<double> squares, int row, int rowOrder, int column, int columnOrder)
    {
        ReadOnlySpan<double> a = _excitation.AtStarts(row - 1, rowOrder),
            aEnd = _excitation.AtEnds(row - 1, rowOrder),
            b = column == 0 ? StepWeights.Ones : _excitation.AtStarts(column - 1, columnOrder),
            bEnd = column == 0 ? StepWeights.Ones : _excitation.AtEnds(column - 1, columnOrder);
        (Vector<double> lanes, int at) = (default, 0);
        for (; at + Vector<double>.Count <= squares.Length; at += Vector<double>.Count)
        {
            Vector<double> start = new Vector<double>(a[at..]) * new Vector<double>(b[at..]),
                end = new Vector<double>(aEnd[at..]) * new Vector<double>(bEnd[at..]);
            lanes += new Vector<double>(squares[at..]) * (start - end);
        }

        double sum = Vector.Sum(lanes);
        for (; at < squares.Length; at++)
        {
            sum += squares[at] * ((a[at] * b[at]) - (aEnd[at] * bEnd[at]));
        }

        return sum;
    }

    /// <summary>
    /// The integral of βS is the drop of S. That of βS × β′S′ is κ = ββ′ / (β + β′) times the drop of SS′, and the product rule does the
    /// rest: with p = β′ / (β + β′), the derivatives of κ are κp, κp(2p − 1), and across, 2κp(1 − p).
    /// </summary>
    private void TurnDropsIntoIntegrals(SquareSums sums)
    {
        (double[] drops, double[] firstDrops, double[] mixedDrops) = ([.. sums.Gram], [.. sums.GramFirst], [.. sums.GramMixed]);
        for (int row = 1; row < _size; row++)
        {
            sums.Gram[row] = drops[row * _size];
            for (int column = 1; column < _size; column++)
            {
                (int at, int mirror) = ((row * _size) + column, (column * _size) + row);
                (double own, double other) = (_excitation.Decays[row - 1], _excitation.Decays[column - 1]);
                (double p, double drop, double mixed) = (
                    other / (own + other),
                    drops[Math.Max(at, mirror)],
                    mixedDrops[Math.Max(at, mirror)]
                );
                double kappa = own * p;
                sums.Gram[at] = kappa * drop;
                sums.GramFirst[at] = kappa * ((p * drop) + firstDrops[at]);
                sums.GramSecond[at] = kappa * ((p * ((2 * p) - 1) * drop) + (2 * p * firstDrops[at]) + sums.GramSecond[at]);
                sums.GramMixed[at] = kappa * ((2 * p * (1 - p) * drop) + (p * firstDrops[mirror]) + ((1 - p) * firstDrops[at]) + mixed);
            }
        }
    }
}
