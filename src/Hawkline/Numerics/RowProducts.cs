using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>The inner products of all pairs of rows, three by three, which is as many sums as every processor has registers for.</summary>
internal static unsafe class RowProducts
{
    /// <summary>The count rounded up to whole tiles.</summary>
    public static int Padded(int rows) => (rows + 2) / 3 * 3;

    /// <summary>
    /// product[i][j] += left[i] · right[j], over whole vectors that cover the length. There are <paramref name="count"/> rows and
    /// columns, a <see cref="Padded"/> number. Where left and right are the same table, only the lower triangle is complete.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(RowTable left, RowTable right, int count, int length, double* product)
        where T : struct, ILanes<T>
    {
        for (int top = 0; top < count; top += 3)
        {
            for (int column = 0; column < (left == right ? top + 3 : count); column += 3)
            {
                AddTile<T>(left[top], right[column], left.Pitch, length, product + ((long)top * count) + column, count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile<T>(double* left, double* right, nint pitch, nint length, double* tile, nint tilePitch)
        where T : struct, ILanes<T>
    {
        T s00 = default,
            s01 = default,
            s02 = default,
            s10 = default,
            s11 = default,
            s12 = default,
            s20 = default,
            s21 = default,
            s22 = default;
        for (double* end = left + length; left < end; left += T.Count, right += T.Count)
        {
            T b0 = T.Load(right),
                b1 = T.Load(right + pitch),
                b2 = T.Load(right + (2 * pitch)),
                a = T.Load(left);
            s00 = T.MultiplyAdd(a, b0, s00);
            s01 = T.MultiplyAdd(a, b1, s01);
            s02 = T.MultiplyAdd(a, b2, s02);
            a = T.Load(left + pitch);
            s10 = T.MultiplyAdd(a, b0, s10);
            s11 = T.MultiplyAdd(a, b1, s11);
            s12 = T.MultiplyAdd(a, b2, s12);
            a = T.Load(left + (2 * pitch));
            s20 = T.MultiplyAdd(a, b0, s20);
            s21 = T.MultiplyAdd(a, b1, s21);
            s22 = T.MultiplyAdd(a, b2, s22);
        }

        AddSums(tile, s00, s01, s02);
        AddSums(tile + tilePitch, s10, s11, s12);
        AddSums(tile + (2 * tilePitch), s20, s21, s22);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSums<T>(double* row, T first, T second, T third)
        where T : struct, ILanes<T>
    {
        row[0] += T.Sum(first);
        row[1] += T.Sum(second);
        row[2] += T.Sum(third);
    }
}
