using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>
/// Fills an <see cref="IntensityPath"/> from a timeline with a step for every row, so that source events arrive only at
/// the start of a step. Over a step of length Δ, with factor f, baseline μ, and each term's intensity falling from a to b:
/// <code>
///   ∫ λ  = f (μΔ + I),   I = Σ (a − b) / β
///   ∫ λ² = f² (μ²Δ + 2μI + Σ_kl (a_k − b_k)(a_l + b_l) / (β_k + β_l))
/// </code>
/// </summary>
internal sealed unsafe class PathSweep<T>
    where T : struct, ILanes<T>
{
    private readonly Timeline _timeline;
    private readonly TypeIntensity _intensity;
    private readonly IntensityPath _path;
    private readonly DecaySweep<T> _sweep;
    private readonly Carries<T> _carries;
    private readonly AlignedBuffer _decays,
        _weights,
        _peaks,
        _falls,
        _ends,
        _pairs;
    private readonly int _pitch;
    private RowValues _factor,
        _baseline;
    private double _residual;
    private RowRecorder? _rows;

    public PathSweep(Timeline timeline, int[] groups, TypeIntensity intensity, bool squares, IntensityPath path)
    {
        (_timeline, _intensity, _path) = (timeline, intensity, path);
        (_sweep, _carries) = (new DecaySweep<T>(groups, 1, arrivals: true), new Carries<T>(timeline, groups));
        (_decays, _weights, _peaks) = (new(_sweep.Stride), new(_sweep.Stride), new(_sweep.Stride));
        for (int term = 0; term < groups.Length; term++)
        {
            (_decays.Span[term], _weights.Span[term]) = (((ExpKernel)intensity.Kernels[term].Shape).Decay, intensity.Kernels[term].Weight);
            _peaks.Span[term] = _decays.Span[term] * _weights.Span[term];
        }

        _pitch = squares ? LaneMath.Padded<Lanes512>(groups.Length) : 0;
        (_falls, _ends, _pairs) = (new(Timeline.BlockSteps * _pitch), new(Timeline.BlockSteps * _pitch), new(_pitch * _pitch));
    }

    public IntensityPath Run(IReadOnlyList<EventSeries> episodes, Machine machine)
    {
        _carries.Update(_decays, machine with { Threads = 1 });
        for (int index = 0, episode = -1; index < _timeline.Segments.Length; index++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            Segment segment = _timeline.Segments[index];
            if (segment.Episode != episode)
            {
                episode = segment.Episode;
                (_factor, _baseline, _residual) = (
                    _intensity.FactorAlong(episodes[episode]),
                    _intensity.Baseline.Along(episodes[episode]),
                    0
                );
                _rows = _path.RowIntegrals is null
                    ? null
                    : new(episodes[episode], _path.RowIntegrals[episode], _path.RowIntensities![episode]);
            }

            if (_rows?.Opening(segment) is { } seen)
            {
                _rows.Open(_factor[seen] * (_baseline[seen] + LaneMath.Dot<T>(_peaks.Pointer, _carries[index], _sweep.Stride)));
            }

            _sweep.Start(_carries[index]);
            for (int block = segment.FirstBlock; block < segment.EndBlock; block++)
            {
                _sweep.Advance(_timeline, block, _decays.Pointer);
                Trace(_timeline.Blocks[block]);
            }
        }

        for (int k = 0, terms = _pitch > 0 ? _intensity.Kernels.Count : 0; k < terms; k++)
        {
            for (int l = 0; l < terms; l++)
            {
                _path.SquareIntegral +=
                    _pairs.Span[(k * _pitch) + l] * _peaks.Span[k] * _peaks.Span[l] / (_decays.Span[k] + _decays.Span[l]);
            }
        }

        return _path;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(Block block)
    {
        double compensator = 0,
            squares = 0,
            logs = 0,
            sum = 0;
        for (int step = 0, next = block.FirstEvent; step < block.Steps; step++)
        {
            double* sums = _sweep.Sums + (step * _sweep.Pitch);
            int row = _timeline.Rows[block.FirstStep + step];
            (double factor, double baseline, double gap) = (_factor[row], _baseline[row], _timeline.Gaps[block.FirstStep + step]);
            T offspring = default;
            for (int term = 0; term < _sweep.Stride; term += T.Count)
            {
                T fall = _sweep.Integral(sums + term);
                offspring = T.MultiplyAdd(T.Load(_weights.Pointer + term), fall, offspring);
                if (_pitch > 0)
                {
                    T.Store(_falls.Pointer + (step * _pitch) + term, T.Of(factor * factor) * fall);
                    T.Store(_ends.Pointer + (step * _pitch) + term, T.MultiplyAdd(T.Of(2), T.Load(sums + term), fall));
                }
            }

            double excited = Math.Max(0, T.Sum(offspring)),
                integral = factor * ((baseline * gap) + excited);
            (compensator, _residual) = (compensator + integral, _residual + integral);
            squares += factor * factor * baseline * ((baseline * gap) + (2 * excited));
            _rows?.Step(gap, integral, factor * (baseline + LaneMath.Dot<T>(_peaks.Pointer, sums, _sweep.Stride)));
            for (; next < block.FirstEvent + block.Events && _timeline.EventSteps[next] == step; next++)
            {
                double bracket = baseline + LaneMath.Dot<T>(_peaks.Pointer, sums, _sweep.Stride);
                (logs, sum) = (logs + Math.Log(factor * bracket), sum + (factor * bracket));
                (_path.Residuals[next], _residual) = (_residual, 0);
                if (_path.Intensities.Length > 0)
                {
                    (_path.Intensities[next], _path.Exogenous[next]) = (factor * bracket, baseline / bracket);
                }
            }
        }

        if (_pitch > 0)
        {
            LaneMath.AddProduct<T>(_falls.Pointer, _ends.Pointer, block.Steps, _pitch, _pairs.Pointer);
        }

        _path.Compensator += compensator;
        _path.SquareIntegral += squares;
        _path.LogSum += logs;
        _path.Sum += sum;
    }
}
