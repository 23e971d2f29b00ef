using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>
/// Σ weight for each pair of bins. A pair's sum is updated only when one of its columns changes bin, by all the weight since either last
/// changed. A change then costs one operation a column, where a step would cost one for each pair of columns.
/// </summary>
internal sealed class OneHotOuterSum(OneHotDesign design) : IOuterSum
{
    private const int None = -1;

    private readonly int _size = design.Size;

    /// <summary>Each pair's sum, split between its two symmetric entries.</summary>
    private readonly double[] _halves = new double[design.Size * design.Size];

    /// <summary>For each column: the coefficient in force, its run, and the next column in its list.</summary>
    private readonly int[] _current = new int[design.Firsts.Length - 1],
        _runs = new int[design.Firsts.Length - 1],
        _nextInList = new int[design.Firsts.Length - 1];

    /// <summary>For each column, the running weight at which it entered its bin.</summary>
    private readonly double[] _since = new double[design.Firsts.Length - 1];

    /// <summary>For each place among the steps, the first of the columns that move there.</summary>
    private int[] _lists = [];

    /// <summary>Column after column, the bin at each place.</summary>
    private byte[] _bins = [];

    /// <summary>For each step of the block, the first place that is at it or after it.</summary>
    private readonly int[] _places = new int[BlockShape.MostSteps + 1];

    public void Add(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights)
    {
        if (steps.IsEmpty)
        {
            return;
        }

        FindPlaces(block.Steps, steps);
        if (block.Shape.Runs > steps.Length * _current.Length / 2)
        {
            AddEach(block, weights);
        }
        else
        {
            AddMoves(block, steps, weights);
        }
    }

    public void MoveTo(double[] matrix, int width)
    {
        double total = 0;
        for (int row = 1; row < _size; row++)
        {
            for (int column = 1; column < _size; column++)
            {
                matrix[(row * width) + column] = _halves[(row * _size) + column] + (row == column ? 0 : _halves[(column * _size) + row]);
            }

            matrix[row] = matrix[row * width] = _halves[row * (_size + 1)];
            total += row < design.Firsts[1] ? matrix[row] : 0;
        }

        matrix[0] = total;
        Array.Clear(_halves);
        if (design.Cumulative.Count > 0)
        {
            ApplyChainRuleAndTranspose(matrix, width);
            ApplyChainRuleAndTranspose(matrix, width);
        }
    }

    /// <summary>
    /// Where most columns change from one step to the next, as between events, it is quicker to update every pair at each step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEach(StepBlock block, ReadOnlySpan<double> weights)
    {
        (int[] current, int[] firsts, int pitch) = (_current, design.Firsts, weights.Length + Vector128<byte>.Count);
        _bins = _bins.Length >= current.Length * pitch ? _bins : new byte[2 * current.Length * pitch];
        for (int column = 0; column < current.Length; column++)
        {
            Spread(block.RunEnds(column), block.Bins(column), _bins.AsSpan(column * pitch, pitch));
        }

        for (int place = 0; place < weights.Length; place++)
        {
            for (int column = 0; column < current.Length; column++)
            {
                current[column] = firsts[column] + _bins[(column * pitch) + place];
            }

            for (int column = 0; column < current.Length; column++)
            {
                Span<double> row = _halves.AsSpan(current[column] * _size, _size);
                double weight = weights[place];
                foreach (int other in current.AsSpan(0, column + 1))
                {
                    row[other] += weight;
                }
            }
        }
    }

    /// <summary>Writes a column's bin at each place. A run may write past its end, where the next one overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(ReadOnlySpan<ushort> ends, ReadOnlySpan<byte> bins, Span<byte> atPlaces)
    {
        int[] places = _places;
        for (int run = 0, place = 0; run < bins.Length; run++)
        {
            int end = places[ends[run]];
            do
            {
                Vector128.Create(bins[run]).CopyTo(atPlaces[place..]);
            } while ((place += Vector128<byte>.Count) < end);

            place = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMoves(StepBlock block, ReadOnlySpan<ushort> steps, ReadOnlySpan<double> weights)
    {
        StartLists(block, steps.Length);
        ReadOnlySpan<ushort> ends = block.AllRunEnds;
        ReadOnlySpan<byte> bins = block.AllBins;
        (int[] firsts, double total) = (design.Firsts, 0);
        for (int place = 0; place < steps.Length; total += weights[place++])
        {
            for (int column = _lists[place], next; column != None; column = next)
            {
                int run = _runs[column];
                while (ends[run] <= steps[place])
                {
                    run++;
                }

                if (firsts[column] + bins[run] != _current[column])
                {
                    Credit(column, total);
                    _current[column] = firsts[column] + bins[run];
                }

                ref int list = ref _lists[_places[ends[run]]];
                (next, _runs[column]) = (_nextInList[column], run);
                (_nextInList[column], list) = (list, column);
            }
        }

        for (int column = 0; column < _current.Length; column++)
        {
            Credit(column, total);
        }
    }

    private void ApplyChainRuleAndTranspose(double[] matrix, int width)
    {
        for (int row = 0; row < _size; row++)
        {
            design.ApplyChainRule(matrix.AsSpan(row * width, _size));
        }

        for (int row = 0; row < _size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                (int below, int above) = ((row * width) + column, (column * width) + row);
                (matrix[below], matrix[above]) = (matrix[above], matrix[below]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlaces(int count, ReadOnlySpan<ushort> steps)
    {
        (int[] places, int step) = (_places, 0);
        for (int place = 0; place < steps.Length; place++)
        {
            for (; step <= steps[place]; step++)
            {
                places[step] = place;
            }
        }

        places.AsSpan(step, count + 1 - step).Fill(steps.Length);
    }

    /// <summary>Puts every column at its first run, and in the list of the first place.</summary>
    private void StartLists(StepBlock block, int places)
    {
        _lists = _lists.Length > places ? _lists : new int[2 * places];
        _lists.AsSpan(0, places + 1).Fill(None);
        for (int column = 0; column < _current.Length; column++)
        {
            (_current[column], _since[column], _runs[column]) = (design.Firsts[column], 0, block.FirstRuns[column]);
            (_nextInList[column], _lists[0]) = (_lists[0], column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Credit(int column, double total)
    {
        Span<double> row = _halves.AsSpan(_current[column] * _size, _size);
        (int[] current, double[] since, double own) = (_current, _since, _since[column]);
        for (int other = 0; other < current.Length; other++)
        {
            row[current[other]] += total - double.MaxNative(own, since[other]);
        }

        since[column] = total;
    }
}
