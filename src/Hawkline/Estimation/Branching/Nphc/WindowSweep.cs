using System.Runtime.CompilerServices;
using Hawkline.Empirical;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>
/// Slides the window (t − H, t + H] along a block of time. An event enters it once, is its centre once and leaves it once, and each of
/// those costs a few vectors as long as the types, so the cost does not depend on H.
/// </summary>
/// <remarks>
/// With X the window's counts less their means, and I(t) = ∫ X up to t, summation by parts gives
/// ∫ X_i X_j = X_i I_j at the end − Σ ± I_j over the times at which an event of type i enters or leaves.
/// That integral is the double sum in (15) of Achab et al., cut exactly at the block's ends.
/// </remarks>
internal sealed unsafe class WindowSweep(int types, Execution execution)
{
    private const int EventsBetweenChecks = 1 << 14;

    /// <summary>Each type has a row of each: Σ X, Σ X ∘ X and Σ X_i X at its events, ∫ X_i X, and its unit vector.</summary>
    private const int Counts = 0,
        Squares = 1,
        Products = 2,
        Overlaps = 3,
        Unit = 4,
        Rows = 5;

    private readonly int _stride = Padded(types);
    private readonly AlignedBuffer _sums = new(types * Rows * Padded(types)),
        _window = new(Padded(types)),
        _integral = new(Padded(types));

    /// <summary>The sums over centres in [from, to), which must lie at least H inside the run.</summary>
    public BlockSums Sum(EventRun run, double halfWidth, double from, double to)
    {
        double[] rates = run.Rates(),
            surplus = Array.ConvertAll(rates, rate => -rate * (to - from));
        _sums.Span.Clear();
        _integral.Span.Clear();
        for (int type = 0; type < types; type++)
        {
            (_window.Span[type], Cell(type, Unit, type)) = (-2 * halfWidth * rates[type], 1);
        }

        switch (execution.Width)
        {
            case VectorWidth.Bits512:
                Slide<Lanes512>(run, halfWidth, from, to, surplus);
                break;
            case VectorWidth.Bits256:
                Slide<Lanes256>(run, halfWidth, from, to, surplus);
                break;
            default:
                Slide<Lanes128>(run, halfWidth, from, to, surplus);
                break;
        }

        double Overlap(int i, int j) => Cell(i, Overlaps, j) + (_window.Span[i] * _integral.Span[j]);
        double Second(int i, int j) => Cell(i, Counts, j) - (rates[i] * _integral.Span[j]);
        double Third(int i, int j) =>
            Cell(i, Squares, j) - (rates[i] * Overlap(j, j)) + (2 * (Cell(j, Products, i) - (rates[j] * Overlap(j, i))));
        return new BlockSums(
            to - from,
            surplus,
            Matrix<double>.Build.Dense(types, types, (i, j) => (Second(i, j) + Second(j, i)) / 2),
            Matrix<double>.Build.Dense(types, types, (i, j) => Third(i, j) / 3)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(ReadOnlySpan<double> times, int row) => (uint)row < (uint)times.Length ? times[row] : double.PositiveInfinity;

    private static int Padded(int count) => (count + 7) / 8 * 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCentre<T>(double* own, double* window, int type, int stride, int used)
        where T : struct, ILanes<T>
    {
        T same = T.Of(window[type]);
        for (int at = 0; at < used; at += T.Count)
        {
            T counts = T.Load(window + at);
            T.Store(own + (Counts * stride) + at, T.Load(own + (Counts * stride) + at) + counts);
            T.Store(own + (Squares * stride) + at, T.MultiplyAdd(counts, counts, T.Load(own + (Squares * stride) + at)));
            T.Store(own + (Products * stride) + at, T.MultiplyAdd(same, counts, T.Load(own + (Products * stride) + at)));
        }
    }

    private ref double Cell(int type, int row, int column) => ref _sums.Span[(((type * Rows) + row) * _stride) + column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slide<T>(EventRun run, double halfWidth, double from, double to, double[] surplus)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<double> times = run.Times;
        ReadOnlySpan<short> codes = run.Codes;
        (int stride, int used) = (_stride, types);
        double* sums = _sums.Pointer,
            window = _window.Pointer,
            integral = _integral.Pointer;
        (int enters, int leaves) = Open(run, halfWidth, from);
        double now = from;
        for (int centre = run.RowsBefore(from); ; centre++)
        {
            double time = double.MinNative(At(times, centre), to);
            while (true)
            {
                double entry = At(times, enters) - halfWidth,
                    exit = At(times, leaves) + halfWidth,
                    next = double.MinNative(entry, exit);
                if (next > time)
                {
                    break;
                }

                // Which comes first is a toss of a coin, so it is worked out without a branch.
                int entering = Unsafe.BitCast<bool, byte>(entry <= exit);
                double* rows = sums + (codes[leaves + (entering * (enters - leaves))] * Rows * stride);
                T gap = T.Of(next - now),
                    sign = T.Of((2 * entering) - 1);
                for (int at = 0; at < used; at += T.Count)
                {
                    T counts = T.Load(window + at),
                        area = T.MultiplyAdd(gap, counts, T.Load(integral + at));
                    T.Store(integral + at, area);
                    T.Store(window + at, T.MultiplyAdd(sign, T.Load(rows + (Unit * stride) + at), counts));
                    T.Store(rows + (Overlaps * stride) + at, T.Load(rows + (Overlaps * stride) + at) - (sign * area));
                }

                enters += entering;
                leaves += 1 - entering;
                now = next;
            }

            if (time == to)
            {
                break;
            }

            AddCentre<T>(sums + (codes[centre] * Rows * stride), window, codes[centre], stride, used);
            surplus[codes[centre]]++;
            if (centre % EventsBetweenChecks == 0)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
            }
        }

        for (int type = 0; type < used; type++)
        {
            integral[type] += (to - now) * window[type];
        }
    }

    /// <summary>Counts the first window, and returns the next events to enter and to leave it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Enters, int Leaves) Open(EventRun run, double halfWidth, double from)
    {
        (int enters, int leaves) = (run.First(time => time - halfWidth > from), run.First(time => time + halfWidth > from));
        Span<double> window = _window.Span;
        foreach (short code in run.Codes[leaves..enters])
        {
            window[code]++;
        }

        return (enters, leaves);
    }
}
