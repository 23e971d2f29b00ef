using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>The Cholesky factor of a matrix that gains and loses rows, each at the cost of one solve.</summary>
internal sealed class GrowingCholesky
{
    private readonly List<double[]> _rows = [];

    /// <summary>Appends a row, whose last entry is on the diagonal, and keeps its array. Its pivot is raised to the smallest.</summary>
    public void Add(double[] row, double smallestPivot)
    {
        Span<double> before = row.AsSpan(0, _rows.Count);
        Forward(before);
        row[_rows.Count] = Math.Sqrt(Math.Max(row[_rows.Count] - Spans.Dot(before, before), smallestPivot));
        _rows.Add(row);
    }

    /// <summary>Takes out a row and its column. Rotations bring the later rows back to a triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveAt(int index)
    {
        _rows.RemoveAt(index);
        var rotations = new (double Cosine, double Sine)[_rows.Count];
        for (int i = index; i < _rows.Count; i++)
        {
            double[] row = _rows[i];
            double carried = row[index];
            for (int j = index; j < i; j++)
            {
                (double cosine, double sine) = rotations[j];
                (row[j], carried) = ((cosine * carried) + (sine * row[j + 1]), (cosine * row[j + 1]) - (sine * carried));
            }

            row[i] = Math.Sqrt((carried * carried) + (row[i + 1] * row[i + 1]));
            rotations[i] = (carried / row[i], row[i + 1] / row[i]);
        }
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> values)
    {
        Forward(values);
        for (int i = values.Length - 1; i >= 0; i--)
        {
            values[i] /= _rows[i][i];
            Spans.AddScaled(values, -values[i], _rows[i].AsSpan(0, i));
        }
    }

    private void Forward(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - Spans.Dot(values[..i], _rows[i])) / _rows[i][i];
        }
    }
}
