using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// The spectral radius of diag(scales) × a matrix with no negative entry, for many scales. Comparing it with a level is far cheaper
/// than finding it. An instance serves one thread.
/// </summary>
internal sealed class ScaledRadius(double[][] matrix)
{
    /// <summary>Elimination costs as much as one step of the power method for every so many rows.</summary>
    private const int RowsForAStep = 3;

    private readonly double[] _sums = Array.ConvertAll(matrix, row => row.Sum()),
        _vector = new double[matrix.Length],
        _image = new double[matrix.Length],
        _work = new double[matrix.Length * matrix.Length];

    public double At(double[] scales) => Perron.Root([.. matrix.Zip(scales, (row, scale) => Array.ConvertAll(row, each => scale * each))]);

    /// <summary>
    /// Whether the radius is at least the level. For any positive v it lies between the least and the largest of (G v)ᵢ / vᵢ, by
    /// Collatz and Wielandt, and it is no less than a diagonal entry. A few steps of the power method from v = 1 mostly decide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Reaches(double[] scales, double level)
    {
        bool below = true;
        for (int row = 0; row < scales.Length; row++)
        {
            if (scales[row] * matrix[row][row] >= level)
            {
                return true;
            }

            _vector[row] = scales[row] * _sums[row];
            below &= _vector[row] < level;
        }

        for (int step = 0; !below && step < scales.Length / RowsForAStep; step++)
        {
            bool above = below = true;
            for (int row = 0; row < scales.Length; row++)
            {
                // A row whose entry of v has fallen to zero is on no cycle, so it has no bearing on the radius.
                _image[row] = scales[row] * Spans.Dot(matrix[row], _vector) / level;
                (below, above) = (below && (_image[row] < _vector[row] || _image[row] == 0), above && _image[row] >= _vector[row]);
            }

            if (above && !below)
            {
                return true;
            }

            _image.CopyTo(_vector, 0);
        }

        return !below && !HasPositivePivots(scales, level);
    }

    /// <summary>The radius is below the level exactly if level × I − G has positive leading minors, as an M-matrix does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasPositivePivots(double[] scales, double level)
    {
        (int size, double[] work) = (scales.Length, _work);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                work[(row * size) + column] = scales[row] * matrix[row][column];
            }
        }

        for (int at = 0; at < size; at++)
        {
            double pivot = level - work[(at * size) + at];
            if (!(pivot > 0))
            {
                return false;
            }

            for (int row = at + 1; row < size; row++)
            {
                double multiple = work[(row * size) + at] / pivot;
                for (int column = at + 1; column < size && multiple > 0; column++)
                {
                    work[(row * size) + column] += multiple * work[(at * size) + column];
                }
            }
        }

        return true;
    }
}
