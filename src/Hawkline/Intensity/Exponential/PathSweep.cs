using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// Fills an <see cref="IntensityPath"/> from a timeline. Over a step of length Δ, with factor f and baseline μ, ∫ λ = f (μΔ + I),
/// where I sums the terms' integrals. The square needs a step for every row, so that source events arrive only at the start of a
/// step. With each term's intensity falling from a to b:
/// <code>
///   ∫ λ² = f² (μ²Δ + 2μI + Σ_kl (a_k − b_k)(a_l + b_l) / (β_k + β_l))
/// </code>
/// </summary>
internal sealed unsafe class PathSweep<T>
    where T : struct, ILanes<T>
{
    /// <summary>The rows of the scratch table, each with an entry for each step.</summary>
    private const int Lengths = 0,
        Factors = 1,
        Baselines = 2,
        Offspring = 3,
        Excitation = 4;

    private readonly Timeline _timeline;
    private readonly TypeIntensity _intensity;
    private readonly IntensityPath _path;
    private readonly DecaySweep<T> _sweep;
    private readonly InitialSums<T> _initialSums;
    private readonly double[] _decays,
        _weights,
        _jumps;
    private readonly RowTable _scratch = new(5, Timeline.BlockSteps),
        _falls,
        _ends;
    private readonly AlignedBuffer _pairs;

    /// <summary>The side of the table of pairs, or 0 if the square is not wanted.</summary>
    private readonly int _side;
    private RowValues _factor,
        _baseline;
    private double _residual;
    private RowRecorder? _rows;

    public PathSweep(Timeline timeline, int[] groups, TypeIntensity intensity, bool squares, IntensityPath path)
    {
        (_timeline, _intensity, _path) = (timeline, intensity, path);
        (_sweep, _initialSums) = (new DecaySweep<T>(timeline, groups, 1, integrals: true), new InitialSums<T>(timeline, groups));
        _decays = [.. intensity.Kernels.Select(term => ((ExpKernel)term.Shape).Decay)];
        _weights = [.. intensity.Kernels.Select(term => term.Weight)];
        _jumps = [.. _decays.Select((decay, term) => decay * _weights[term])];
        _side = squares ? RowProducts.Padded(groups.Length) : 0;
        (_falls, _ends, _pairs) = (new(_side, Timeline.BlockSteps), new(_side, Timeline.BlockSteps), new(_side * _side));
    }

    public IntensityPath Run(IReadOnlyList<EventSeries> episodes, Execution execution)
    {
        _initialSums.Update(_decays, execution with { Threads = 1 });
        for (int index = 0, episode = -1; index < _timeline.Segments.Length; index++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            Segment segment = _timeline.Segments[index];
            if (segment.Episode != episode)
            {
                EventSeries series = episodes[episode = segment.Episode];
                _path.Censored.Add((_timeline.Blocks[segment.FirstBlock].FirstEvent, _residual));
                (_factor, _baseline, _residual) = (_intensity.FactorAlong(series), _intensity.Baseline.Along(series), 0);
                _rows = _path.RowIntegrals is null ? null : new(series, _path.RowIntegrals[episode], _path.RowIntensities![episode]);
            }

            if (_rows?.Opening(segment) is { } seen)
            {
                _rows.Open(_factor[seen] * (_baseline[seen] + Spans.Dot(_jumps, new Span<double>(_initialSums[index], _jumps.Length))));
            }

            _sweep.Start(segment, _initialSums[index]);
            for (int block = segment.FirstBlock; block < segment.EndBlock; block++)
            {
                _sweep.Advance(block, _decays);
                Fill(_timeline.Blocks[block]);
                Trace(_timeline.Blocks[block]);
                AddPairs(_timeline.Blocks[block].Steps);
            }
        }

        for (int k = 0, terms = _side > 0 ? _decays.Length : 0; k < terms; k++)
        {
            for (int l = 0; l < terms; l++)
            {
                _path.SquareIntegral += _pairs.Span[(k * _side) + l] * _jumps[k] * _jumps[l] / (_decays[k] + _decays[l]);
            }
        }

        return _path;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Block block)
    {
        double* factors = _scratch[Factors],
            baselines = _scratch[Baselines];
        int[] rows = _timeline.Rows;
        _timeline.Lengths(block, _scratch.Span(Lengths));
        for (int step = 0; step < block.Steps; step++)
        {
            int row = rows.Length == 0 ? 0 : rows[block.FirstStep + step];
            (factors[step], baselines[step]) = (_factor[row], _baseline[row]);
        }

        T.Store(factors + block.Steps, default);
        nint pitch = _scratch.Pitch;
        for (nint at = 0; at < block.Steps; at += T.Count)
        {
            (T offspring, T excitation) = (T.Of(0), T.Of(0));
            double* integrals = _sweep.Integrals(0) + at,
                sums = _sweep.Sums[0] + at;
            for (int term = 0; term < _jumps.Length; term++, integrals += pitch, sums += pitch)
            {
                offspring = T.MultiplyAdd(T.Of(_weights[term]), T.Load(integrals), offspring);
                excitation = T.MultiplyAdd(T.Of(_jumps[term]), T.Load(sums), excitation);
            }

            T.Store(_scratch[Offspring] + at, T.Max(offspring, default));
            T.Store(_scratch[Excitation] + at, excitation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(Block block)
    {
        (double compensator, double squares, double logs, double sum) = (0, 0, 0, 0);
        nint pitch = _scratch.Pitch;
        for (int step = 0, next = block.FirstEvent; step < block.Steps; step++)
        {
            double* own = _scratch[0] + step;
            double factor = own[Factors * pitch],
                baseline = own[Baselines * pitch],
                length = own[Lengths * pitch],
                offspring = own[Offspring * pitch],
                predictor = baseline + own[Excitation * pitch],
                integral = factor * ((baseline * length) + offspring);
            (compensator, _residual) = (compensator + integral, _residual + integral);
            squares += factor * factor * baseline * ((baseline * length) + (2 * offspring));
            _rows?.Step(length, integral, factor * predictor);
            for (; next < block.FirstEvent + block.Events && _timeline.EventSteps[next] == step; next++)
            {
                if (factor * predictor == 0)
                {
                    _path.AddLog(next, double.NegativeInfinity);
                }

                (logs, sum) = (logs + (factor * predictor == 0 ? 0 : Math.Log(factor * predictor)), sum + (factor * predictor));
                (_path.Residuals[next], _residual) = (_residual, 0);
                if (_path.Intensities.Length > 0)
                {
                    (_path.Intensities[next], _path.Exogenous[next]) = (factor * predictor, baseline / predictor);
                }
            }
        }

        _path.Compensator += compensator;
        _path.SquareIntegral += squares;
        (_path.LogSum, _path.AllowedLogSum) = (_path.LogSum + logs, _path.AllowedLogSum + logs);
        _path.Sum += sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(int steps)
    {
        double* factors = _scratch[Factors];
        for (int term = 0; _side > 0 && term < _jumps.Length; term++)
        {
            double* integrals = _sweep.Integrals(term),
                sums = _sweep.Sums[term],
                falls = _falls[term],
                ends = _ends[term];
            for (nint at = 0; at < steps; at += T.Count)
            {
                (T factor, T fall) = (T.Load(factors + at), T.Load(integrals + at));
                T.Store(falls + at, factor * factor * fall);
                T.Store(ends + at, T.MultiplyAdd(T.Of(2), T.Load(sums + at), fall));
            }
        }

        RowProducts.Add<T>(_falls, _ends, _side, steps, _pairs.Pointer);
    }
}
