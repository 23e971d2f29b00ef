using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Hawkline.Numerics;

/// <summary>
/// A square matrix for inner loops. Every operation works in place on whole vectors, and returns the matrix so that sums can be chained.
/// Rows and columns are padded with zeros.
/// </summary>
internal sealed class SquareMatrix
{
    private const int RowsAtOnce = 4;

    private readonly AlignedBuffer _cells;
    private readonly VectorWidth _width;
    private readonly int _rows,
        _stride;

    public SquareMatrix(int size, VectorWidth width)
    {
        (Size, _width) = (size, size <= 8 && width == VectorWidth.Bits512 ? VectorWidth.Bits256 : width);
        (_rows, _stride) = ((size + RowsAtOnce - 1) / RowsAtOnce * RowsAtOnce, size <= 8 ? 8 : (size + 15) / 16 * 16);
        _cells = new AlignedBuffer(_rows * _stride);
    }

    public int Size { get; }

    private Span<Vector<double>> Vectors => MemoryMarshal.Cast<double, Vector<double>>(_cells.Span);

    public ref double this[int row, int column] => ref _cells.Span[(row * _stride) + column];

    public Matrix ToMatrix() => Matrix.Build.Dense(Size, Size, (row, column) => this[row, column]);

    public SquareMatrix Fill(Func<int, int, double> valueAt)
    {
        for (int cell = 0; cell < Size * Size; cell++)
        {
            this[cell / Size, cell % Size] = valueAt(cell / Size, cell % Size);
        }

        return this;
    }

    public SquareMatrix Clear()
    {
        _cells.Span.Clear();
        return this;
    }

    public SquareMatrix Set(SquareMatrix other)
    {
        other._cells.Span.CopyTo(_cells.Span);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SquareMatrix SetTranspose(SquareMatrix other)
    {
        Span<double> cells = _cells.Span,
            others = other._cells.Span;
        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column < Size; column++)
            {
                cells[(row * _stride) + column] = others[(column * _stride) + row];
            }
        }

        return this;
    }

    /// <summary>Adds scale × other, which may be this matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SquareMatrix Add(double scale, SquareMatrix other)
    {
        Span<Vector<double>> cells = Vectors,
            others = other.Vectors;
        for (int at = 0; at < cells.Length; at++)
        {
            cells[at] += scale * others[at];
        }

        return this;
    }

    /// <summary>Adds scale × left ∘ right, the product entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SquareMatrix AddEach(double scale, SquareMatrix left, SquareMatrix right)
    {
        Span<Vector<double>> cells = Vectors,
            lefts = left.Vectors,
            rights = right.Vectors;
        for (int at = 0; at < cells.Length; at++)
        {
            cells[at] += scale * lefts[at] * rights[at];
        }

        return this;
    }

    /// <summary>Adds scale × left × right. Neither may be this matrix.</summary>
    public SquareMatrix AddProduct(double scale, SquareMatrix left, SquareMatrix right) => Multiply(scale, left, _stride, 1, right);

    /// <summary>Adds scale × leftᵀ × right. Neither may be this matrix.</summary>
    public SquareMatrix AddCrossProduct(double scale, SquareMatrix left, SquareMatrix right) => Multiply(scale, left, 1, _stride, right);

    /// <summary>The sum of the products of like entries.</summary>
    public double Dot(SquareMatrix other) => Spans.Dot(_cells.Span, other._cells.Span);

    private SquareMatrix Multiply(double scale, SquareMatrix left, int down, int across, SquareMatrix right)
    {
        switch (_width)
        {
            case VectorWidth.Bits512:
                Multiply<Lanes512>(scale, left, down, across, right);
                break;
            case VectorWidth.Bits256:
                Multiply<Lanes256>(scale, left, down, across, right);
                break;
            default:
                Multiply<Lanes128>(scale, left, down, across, right);
                break;
        }

        GC.KeepAlive(left);
        GC.KeepAlive(right);
        return this;
    }

    /// <summary>Four rows by two vectors at a time, which keeps eight sums in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Multiply<T>(double scale, SquareMatrix left, int down, int across, SquareMatrix right)
        where T : struct, ILanes<T>
    {
        (int size, int stride, T factor) = (Size, _stride, T.Of(scale));
        for (int column = 0; column < size; column += 2 * T.Count)
        {
            for (int row = 0; row < size; row += RowsAtOnce)
            {
                double* from = left._cells.Pointer + (row * down),
                    with = right._cells.Pointer + column,
                    to = _cells.Pointer + (row * stride) + column;
                T a0 = default,
                    a1 = default,
                    b0 = default,
                    b1 = default,
                    c0 = default,
                    c1 = default,
                    d0 = default,
                    d1 = default;
                for (int middle = 0; middle < size; middle++, from += across, with += stride)
                {
                    T low = T.Load(with),
                        high = T.Load(with + T.Count);
                    Step(T.Of(from[0]), low, high, ref a0, ref a1);
                    Step(T.Of(from[down]), low, high, ref b0, ref b1);
                    Step(T.Of(from[2 * down]), low, high, ref c0, ref c1);
                    Step(T.Of(from[3 * down]), low, high, ref d0, ref d1);
                }

                Put(to, factor, a0, a1);
                Put(to + stride, factor, b0, b1);
                Put(to + (2 * stride), factor, c0, c1);
                Put(to + (3 * stride), factor, d0, d1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Step(T value, T low, T high, ref T first, ref T second)
        {
            first = T.MultiplyAdd(value, low, first);
            second = T.MultiplyAdd(value, high, second);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Put(double* to, T factor, T first, T second)
        {
            T.Store(to, T.MultiplyAdd(factor, first, T.Load(to)));
            T.Store(to + T.Count, T.MultiplyAdd(factor, second, T.Load(to + T.Count)));
        }
    }
}
