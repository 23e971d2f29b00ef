using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>Arithmetic on runs of numbers of any length.</summary>
internal static class Spans
{
    /// <summary>Σ left × right, over the length of <paramref name="left"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        (Vector<double> lanes, int at) = (default, 0);
        for (; at + Vector<double>.Count <= left.Length; at += Vector<double>.Count)
        {
            lanes += new Vector<double>(left[at..]) * new Vector<double>(right[at..]);
        }

        double sum = Vector.Sum(lanes);
        for (; at < left.Length; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        (Vector<double> lanes, int at) = (default, 0);
        for (; at + Vector<double>.Count <= values.Length; at += Vector<double>.Count)
        {
            lanes += new Vector<double>(values[at..]);
        }

        double sum = Vector.Sum(lanes);
        for (; at < values.Length; at++)
        {
            sum += values[at];
        }

        return sum;
    }

    /// <summary>A square matrix, row by row, times a vector.</summary>
    public static double[] Times(double[] matrix, double[] vector) =>
        [.. vector.Select((_, row) => Dot(vector, matrix.AsSpan(row * vector.Length)))];

    /// <summary>target += scale × values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> values)
    {
        int at = 0;
        for (; at + Vector<double>.Count <= values.Length; at += Vector<double>.Count)
        {
            (new Vector<double>(target[at..]) + (scale * new Vector<double>(values[at..]))).CopyTo(target[at..]);
        }

        for (; at < values.Length; at++)
        {
            target[at] += scale * values[at];
        }
    }

    /// <summary>Adds v vᵀ to a square matrix.</summary>
    public static void AddOuter(double[] matrix, ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            AddScaled(matrix.AsSpan(row * vector.Length, vector.Length), vector[row], vector);
        }
    }

    /// <summary>Adds each value to the sum at its place, unless that is −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<double> values, int[] places, Span<double> sums)
    {
        for (int at = 0; at < places.Length; at++)
        {
            if (places[at] >= 0)
            {
                sums[places[at]] += values[at];
            }
        }
    }

    /// <summary>The same for the rows and columns of a square matrix, into one of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterMatrix(double[] matrix, int[] places, double[] sums, int size)
    {
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] >= 0)
            {
                Scatter(matrix.AsSpan(row * places.Length), places, sums.AsSpan(places[row] * size));
            }
        }
    }
}
