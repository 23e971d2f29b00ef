using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Numerics;

/// <summary>
/// A matrix in single precision, for neural networks. Every sum runs in the order of its index, with the vectors along the result's rows,
/// so the vector width changes no bit.
/// </summary>
internal sealed unsafe class FloatMatrix
{
    /// <summary>
    /// Rows are padded with zeros to a multiple of this, and the result of a product has at least <see cref="Tile"/> rows.
    /// </summary>
    private const int Block = 32,
        Tile = 6;

    private readonly AlignedBuffer _memory;

    public FloatMatrix(int rows, int columns)
    {
        (Rows, Columns, Pitch) = (rows, columns, (columns + Block - 1) / Block * Block);
        _memory = new AlignedBuffer(checked(rows * Pitch) / 2);
    }

    private interface IFloats<TSelf>
        where TSelf : struct, IFloats<TSelf>
    {
        static abstract int Count { get; }

        static abstract TSelf Of(float value);

        static abstract TSelf Load(float* source);

        static abstract void Store(float* target, TSelf value);

        static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance between rows.</summary>
    public int Pitch { get; }

    /// <summary>All the entries, with the padding.</summary>
    public Span<float> Padded => System.Runtime.InteropServices.MemoryMarshal.Cast<double, float>(_memory.Span);

    public Span<float> this[int row] => Padded.Slice(row * Pitch, Columns);

    /// <summary>exp(x) to about 2e-7, for x from −80 to 80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Exp(Vector256<float> x)
    {
        // x = n log 2 + r. Adding 1.5 × 2^23 rounds n into the low bits.
        Vector256<float> magic = Vector256.Create(12582912f),
            shifted = Add(x, Vector256.Create(1.44269504f), magic),
            n = shifted - magic,
            r = Add(n, Vector256.Create(2.12194440e-4f), Add(n, Vector256.Create(-0.693359375f), x)),
            series = Add(Add(r, Vector256.Create(1f / 720), Vector256.Create(1f / 120)), r, Vector256.Create(1f / 24));
        series = Add(Add(series, r, Vector256.Create(1f / 6)), r, Vector256.Create(0.5f));
        series = Add(Add(series, r, Vector256<float>.One), r, Vector256<float>.One);
        return (series.AsInt32() + (shifted.AsInt32() << 23)).AsSingle();

        static Vector256<float> Add(Vector256<float> left, Vector256<float> right, Vector256<float> addend) =>
            Vector256.MultiplyAddEstimate(left, right, addend);
    }

    /// <summary>A row, which is valid while the matrix is reachable. One vector past the last row's end may be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int row) => (float*)_memory.Pointer + ((nint)row * Pitch);

    public FloatMatrix Copy()
    {
        var copy = new FloatMatrix(Rows, Columns);
        Padded.CopyTo(copy.Padded);
        return copy;
    }

    /// <summary>Sets the first columns, as many as the right matrix has, to left × right or leftᵀ × right.</summary>
    /// <param name="left">Only as many of its columns are read, or rows if it is transposed, as the right matrix has rows.</param>
    /// <param name="right">Its padding is copied through, as zeros.</param>
    /// <param name="transposeLeft">Whether to transpose the left matrix.</param>
    public void SetProduct(FloatMatrix left, FloatMatrix right, bool transposeLeft = false)
    {
        if (Rows < Tile)
        {
            throw new InvalidOperationException("The result has fewer rows than one tile.");
        }

        (int down, int across) = transposeLeft ? (1, left.Pitch) : (left.Pitch, 1);
        for (int column = 0; column < right.Pitch; column += Block)
        {
            for (int row = 0; row < Rows; row += Tile)
            {
                // The last tile overlaps the one before it.
                int top = Math.Min(row, Rows - Tile);
                float* first = left.At(0) + ((nint)top * down);
                if (Vector512.IsHardwareAccelerated)
                {
                    SetTile<Floats512>(first, down, across, right, column, At(top));
                }
                else
                {
                    SetTile<Floats256>(first, down, across, right, column, At(top));
                    SetTile<Floats256>(first, down, across, right, column + (Block / 2), At(top));
                }
            }
        }

        GC.KeepAlive(left);
    }

    /// <summary>result = x × this matrix, where x has the given values at the given rows and is zero elsewhere.</summary>
    /// <param name="rows">Rising.</param>
    /// <param name="values">One for each of the rows.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="result">As long as <see cref="Pitch"/>.</param>
    public void Combine(int* rows, float* values, int count, float* result)
    {
        int column = 0;
        for (; Vector512.IsHardwareAccelerated && column + (2 * Block) <= Pitch; column += 2 * Block)
        {
            Combine<Floats512>(rows, values, count, column, result);
        }

        for (; column < Pitch; column += Block)
        {
            Combine<Floats256>(rows, values, count, column, result);
        }
    }

    /// <summary>Sets this matrix to the transpose of the other's first rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetTranspose(FloatMatrix other)
    {
        for (int row = 0; row < Rows; row++)
        {
            float* source = other.At(0) + row,
                target = At(row);
            for (int column = 0, columns = Columns, pitch = other.Pitch; column < columns; column++, source += pitch)
            {
                target[column] = *source;
            }
        }
    }

    /// <summary>Four vectors of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine<T>(int* rows, float* values, int count, int column, float* result)
        where T : struct, IFloats<T>
    {
        T a = default,
            b = default,
            c = default,
            d = default;
        float* first = At(0) + column;
        for (nint at = 0, pitch = Pitch; at < count; at++)
        {
            float* row = first + (rows[at] * pitch);
            T value = T.Of(values[at]);
            a = T.MultiplyAdd(value, T.Load(row), a);
            b = T.MultiplyAdd(value, T.Load(row + T.Count), b);
            c = T.MultiplyAdd(value, T.Load(row + (2 * T.Count)), c);
            d = T.MultiplyAdd(value, T.Load(row + (3 * T.Count)), d);
        }

        Store(result + column, a, b);
        Store(result + column + (2 * T.Count), c, d);
    }

    /// <summary>Six rows by two vectors, whose twelve sums stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTile<T>(float* left, nint down, nint across, FloatMatrix right, int column, float* result)
        where T : struct, IFloats<T>
    {
        (T a0, T a1, T b0, T b1, T c0, T c1) = (default, default, default, default, default, default);
        (T d0, T d1, T e0, T e1, T f0, T f1) = (default, default, default, default, default, default);
        float* row = right.At(0) + column,
            lower = left + (3 * down);
        for (nint remaining = right.Rows, pitch = right.Pitch; remaining > 0; remaining--, row += pitch, left += across, lower += across)
        {
            (T first, T second) = (T.Load(row), T.Load(row + T.Count));
            Add(left[0], first, second, ref a0, ref a1);
            Add(left[down], first, second, ref b0, ref b1);
            Add(left[2 * down], first, second, ref c0, ref c1);
            Add(lower[0], first, second, ref d0, ref d1);
            Add(lower[down], first, second, ref e0, ref e1);
            Add(lower[2 * down], first, second, ref f0, ref f1);
        }

        Store(result += column, a0, a1);
        Store(result += Pitch, b0, b1);
        Store(result += Pitch, c0, c1);
        Store(result += Pitch, d0, d1);
        Store(result += Pitch, e0, e1);
        Store(result + Pitch, f0, f1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(float scale, T first, T second, ref T firstSum, ref T secondSum)
        where T : struct, IFloats<T>
    {
        T value = T.Of(scale);
        firstSum = T.MultiplyAdd(value, first, firstSum);
        secondSum = T.MultiplyAdd(value, second, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(float* target, T first, T second)
        where T : struct, IFloats<T>
    {
        T.Store(target, first);
        T.Store(target + T.Count, second);
    }

    private readonly struct Floats512(Vector512<float> value) : IFloats<Floats512>
    {
        private readonly Vector512<float> _value = value;

        public static int Count => 16;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats512 Of(float value) => new(Vector512.Create(value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats512 Load(float* source) => new(Vector512.Load(source));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Store(float* target, Floats512 value) => value._value.Store(target);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats512 MultiplyAdd(Floats512 left, Floats512 right, Floats512 addend) =>
            new(Vector512.MultiplyAddEstimate(left._value, right._value, addend._value));
    }

    private readonly struct Floats256(Vector256<float> value) : IFloats<Floats256>
    {
        private readonly Vector256<float> _value = value;

        public static int Count => 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats256 Of(float value) => new(Vector256.Create(value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats256 Load(float* source) => new(Vector256.Load(source));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Store(float* target, Floats256 value) => value._value.Store(target);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats256 MultiplyAdd(Floats256 left, Floats256 right, Floats256 addend) =>
            new(Vector256.MultiplyAddEstimate(left._value, right._value, addend._value));
    }
}
