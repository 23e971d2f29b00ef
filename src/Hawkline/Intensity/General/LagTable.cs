using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>
/// A <see cref="LagFunction"/> as polynomials of degree 7, on 32 to 512 cells for each doubling of the lag, with four channels to a vector.
/// That gives any kernel and its derivatives in a few nanoseconds. A cell is tabulated once it has been asked for a few times. Cells in
/// which the function is not smooth are always evaluated exactly.
/// </summary>
internal sealed class LagTable
{
    public const int ChannelsInVector = 4;

    private const int Degree = 7,
        RequestsBeforeTabulating = 6,
        NotSmooth = int.MinValue;

    private static readonly Chebyshev Interpolation = new(Degree + 1);
    private static readonly double[][] Polynomials = Interpolation.Polynomials();

    private readonly int _cellBits;
    private readonly long _firstCell;

    /// <summary>For each cell: where its coefficients start if above zero, else minus the times that it was asked for.</summary>
    private readonly int[] _places;
    private readonly Vector256<double>[] _exact;
    private Vector256<double>[] _coefficients = new Vector256<double>[64];
    private int _used = 1;

    /// <param name="function">The function.</param>
    /// <param name="longest">About the longest lag that will be asked for.</param>
    public LagTable(LagFunction function, double longest)
    {
        (Function, Vectors) = (function, (function.Channels + ChannelsInVector - 1) / ChannelsInVector);
        _exact = new Vector256<double>[Vectors];
        _cellBits = function.Sharpness is > 8 and var sharpness ? (int)Math.Min(9, Math.Ceiling(Math.Log2(4 * sharpness))) : 5;
        _places = new int[(_cellBits == 5 ? 48 : 24) << _cellBits];
        _firstCell = Math.Max(
            1,
            (BitConverter.DoubleToInt64Bits(Math.Min(function.End, longest)) >> (52 - _cellBits)) + 1 - _places.Length
        );
    }

    public LagFunction Function { get; }

    /// <summary>How many vectors hold the channels.</summary>
    public int Vectors { get; }

    /// <summary>One vector of the channels at each lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> lags, int vector, Span<Vector256<double>> values)
    {
        for (int at = Tabulated(lags, 0, vector, values); at < lags.Length; at = Tabulated(lags, at + 1, vector, values))
        {
            values[at] = Exact(lags[at], (BitConverter.DoubleToInt64Bits(lags[at]) >> (52 - _cellBits)) - _firstCell, vector);
        }
    }

    /// <summary>
    /// Evaluates up to the first lag whose cell is not tabulated, and returns its index. With no call in it, the loop stays in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int Tabulated(ReadOnlySpan<double> lags, int at, int vector, Span<Vector256<double>> values)
    {
        ref Vector256<double> coefficients = ref _coefficients[vector * (Degree + 1)];
        ReadOnlySpan<int> places = _places;
        for (long firstCell = _firstCell; at < lags.Length; at++)
        {
            long cell = (BitConverter.DoubleToInt64Bits(lags[at]) >> (52 - _cellBits)) - firstCell;
            if ((ulong)cell >= (ulong)places.Length || places[(int)cell] <= 0)
            {
                break;
            }

            // The mantissa's remaining bits, under the exponent of 2, run from 2 to 4 across the cell.
            Vector256<long> bits = Vector256.Create(lags[at]).AsInt64() << _cellBits;
            Vector256<double> x =
                    ((bits & Vector256.Create((1L << 52) - 1)) | Vector256.Create(1L << 62)).AsDouble() - Vector256.Create(3.0),
                square = x * x;
            ref Vector256<double> c = ref Unsafe.Add(ref coefficients, places[(int)cell]);
            values[at] = Step(
                Step(Pair(ref c, 6, x), square, Pair(ref c, 4, x)),
                square * square,
                Step(Pair(ref c, 2, x), square, Pair(ref c, 0, x))
            );
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pair(ref Vector256<double> c, int power, Vector256<double> x) =>
        Step(Unsafe.Add(ref c, power + 1), x, Unsafe.Add(ref c, power));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Step(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private Vector256<double> Exact(double lag, long cell, int vector)
    {
        if ((ulong)cell < (ulong)_places.Length && _places[cell] != NotSmooth && --_places[cell] == -RequestsBeforeTabulating)
        {
            _places[cell] = Make(cell + _firstCell);
        }

        Function.Evaluate(lag, MemoryMarshal.Cast<Vector256<double>, double>(_exact.AsSpan()));
        return _exact[vector];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Make(long cell)
    {
        double low = BitConverter.Int64BitsToDouble(cell << (52 - _cellBits)),
            high = BitConverter.Int64BitsToDouble((cell + 1) << (52 - _cellBits));
        if (4 * (high - low) > Function.SmoothWidth(low, high))
        {
            return NotSmooth;
        }

        (int place, _used) = (_used, _used + (Vectors * (Degree + 1)));
        if (_used > _coefficients.Length)
        {
            Array.Resize(ref _coefficients, 2 * _used);
        }

        for (int node = 0; node <= Degree; node++)
        {
            Function.Evaluate(
                low + (0.5 * (high - low) * (1 + Interpolation.Nodes[node])),
                MemoryMarshal.Cast<Vector256<double>, double>(_exact.AsSpan())
            );
            for (int at = 0; at < Vectors * (Degree + 1); at++)
            {
                _coefficients[place + at] += _exact[at / (Degree + 1)] * Polynomials[node][at % (Degree + 1)];
            }
        }

        return place;
    }
}
