using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>
/// The recursion of exponential kernels, which scoring and fitting share. For each term, with decay β, and at the end
/// of each step, it gives sums over the term's earlier source events, whose lags are u:
/// <code>
///   M0 = Σ exp(−βu)      M1 = Σ βu exp(−βu)      M2 = Σ (βu)² exp(−βu)
/// </code>
/// The density is β M0. With D the derivative in log β, D M0 = −M1 and D M1 = M1 − M2. The density's integral over a
/// step is M0 before it, plus the number of source events that arrive in it, less M0 after it.
/// <para>
/// No exponential depends on the recursion. Each source event costs one, for its lag to the end of its step, and these
/// run across events. Each step costs one for each term, and these run across terms. An instance is one thread's scratch.
/// </para>
/// </summary>
internal sealed unsafe class DecaySweep<T>
    where T : struct, ILanes<T>
{
    private const int Batch = 256;

    private readonly int[] _groups;
    private readonly int _moments;
    private readonly bool _arrivals;
    private readonly AlignedBuffer _table;
    private readonly AlignedBuffer _batch = new(3 * Batch);
    private int _steps;

    /// <param name="groups">Each term's source group.</param>
    /// <param name="moments">1 for M0 alone, or 3.</param>
    /// <param name="arrivals">Whether to count each step's source events, which <see cref="Integral"/> needs.</param>
    public DecaySweep(int[] groups, int moments, bool arrivals)
    {
        (_groups, _moments, _arrivals) = (groups, moments, arrivals);
        Stride = LaneMath.Padded<T>(groups.Length);
        Pitch = (moments + (arrivals ? 1 : 0)) * Stride;
        _table = new AlignedBuffer((Timeline.BlockSteps + 1) * Pitch);
    }

    /// <summary>The number of terms, rounded up to whole vectors. It is the distance from a term's M0 to its M1.</summary>
    public int Stride { get; }

    /// <summary>The distance from one step's sums to the next one's.</summary>
    public int Pitch { get; }

    /// <summary>The sums at the end of the block's first step. Those at its start are one pitch before.</summary>
    public double* Sums => _table.Pointer + Pitch;

    /// <summary>The sums at the end of the block.</summary>
    public double* Last => _table.Pointer + (_steps * Pitch);

    /// <summary>The integral over one step of the densities of one vector of terms, whose M0 is at <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Integral(double* sums) => T.Load(sums - Pitch) + T.Load(sums + Pitch - Stride) - T.Load(sums);

    /// <summary>Sets the sums at the start of a segment.</summary>
    public void Start(double* carry)
    {
        _steps = 0;
        new Span<double>(carry, _moments * Stride).CopyTo(_table.Span);
    }

    /// <summary>Moves on through the segment's next block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Timeline timeline, int index, double* decays)
    {
        Block block = timeline.Blocks[index];
        new Span<double>(Last, Pitch).CopyTo(_table.Span);
        _steps = block.Steps;
        new Span<double>(Sums, _steps * Pitch).Clear();
        for (int term = 0; term < _groups.Length; term++)
        {
            int group = _groups[term],
                end = timeline.SourceRanges[group][(2 * index) + 1];
            fixed (double* lags = timeline.Lags[group])
            fixed (byte* steps = timeline.SourceSteps[group])
            {
                for (int first = timeline.SourceRanges[group][2 * index]; first < end; first += Batch)
                {
                    AddSources(Sums + term, decays[term], lags + first, steps + first, Math.Min(Batch, end - first));
                }
            }
        }

        fixed (double* gaps = timeline.Gaps)
        {
            for (int term = 0; term < Stride; term += T.Count)
            {
                Recur(_table.Pointer + term, T.Load(decays + term), gaps + block.FirstStep);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSources(double* sums, double decay, double* lags, byte* steps, int count)
    {
        double* batch = _batch.Pointer;
        for (int at = 0; at < count; at += T.Count)
        {
            T x = T.Of(decay) * T.Load(lags + at);
            T left = LaneMath.Decay(x);
            T.Store(batch + at, left);
            T.Store(batch + Batch + at, x * left);
            T.Store(batch + (2 * Batch) + at, x * (x * left));
        }

        (nint pitch, nint stride, bool higher, bool arrivals) = (Pitch, Stride, _moments > 1, _arrivals);
        for (nint at = 0; at < count; at++)
        {
            double* cell = sums + (steps[at] * pitch);
            cell[0] += batch[at];
            if (higher)
            {
                cell[stride] += batch[Batch + at];
                cell[2 * stride] += batch[(2 * Batch) + at];
            }

            if (arrivals)
            {
                cell[pitch - stride]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recur(double* sums, T decays, double* gaps)
    {
        (nint pitch, nint stride, bool higher, int steps) = (Pitch, Stride, _moments > 1, _steps);
        (T m0, T m1, T m2) = (T.Load(sums), higher ? T.Load(sums + stride) : default, higher ? T.Load(sums + (2 * stride)) : default);
        for (int step = 0; step < steps; step++)
        {
            sums += pitch;
            T x = decays * T.Of(gaps[step]);
            T left = LaneMath.Decay(x);
            if (higher)
            {
                T moved = T.MultiplyAdd(x, m0, m1);
                T.Store(sums + (2 * stride), m2 = LaneMath.Flushed(left, T.MultiplyAdd(x, moved + m1, m2), T.Load(sums + (2 * stride))));
                T.Store(sums + stride, m1 = LaneMath.Flushed(left, moved, T.Load(sums + stride)));
            }

            T.Store(sums, m0 = LaneMath.Flushed(left, m0, T.Load(sums)));
        }
    }
}
