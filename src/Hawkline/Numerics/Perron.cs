using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Numerics;

/// <summary>The spectral radius of a matrix.</summary>
internal static class Perron
{
    /// <summary>For entries of either sign. Infinite if one is not a number, or is too large to compute with.</summary>
    public static double SpectralRadius(Matrix<double> matrix) =>
        !matrix.ForAll(entry => Math.Abs(entry) < 1e100) ? double.PositiveInfinity
        : matrix.ForAll(entry => entry >= 0) ? Root(matrix.ToRowArrays())
        : matrix.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);

    /// <summary>
    /// For no negative entry: the limit of ‖Aⁿ‖^(1/n), by repeated squaring. Nothing cancels, so it stays accurate for the triangular and
    /// defective matrices that zero weights make, where a general eigenvalue routine does not.
    /// </summary>
    public static double Root(double[][] matrix)
    {
        double[][] power = matrix;
        double log = 0;
        for (int squarings = 0; squarings < 48; squarings++)
        {
            double largest = 0;
            foreach (double[] row in power)
            {
                largest = Math.Max(largest, row.Max());
            }

            if (largest == 0)
            {
                return 0;
            }

            log += Math.ScaleB(Math.Log(largest), -squarings);
            power = Square(power, 1 / largest);
        }

        return Math.Exp(log);
    }

    private static double[][] Square(double[][] matrix, double scale)
    {
        double[][] square = new double[matrix.Length][];
        for (int row = 0; row < matrix.Length; row++)
        {
            square[row] = new double[matrix.Length];
            for (int middle = 0; middle < matrix.Length; middle++)
            {
                double left = matrix[row][middle] * scale;
                for (int column = 0; column < matrix.Length && left > 0; column++)
                {
                    square[row][column] += left * (matrix[middle][column] * scale);
                }
            }
        }

        return square;
    }
}
