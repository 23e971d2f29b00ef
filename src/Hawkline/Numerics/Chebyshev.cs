using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>Polynomial interpolation at the Chebyshev nodes of [−1, 1].</summary>
internal sealed class Chebyshev
{
    private readonly double[] _weights;

    public Chebyshev(int count)
    {
        (Nodes, _weights) = (new double[count], new double[count]);
        for (int node = 0; node < count; node++)
        {
            (double sin, double cos) = Math.SinCos(Math.PI * (node + 0.5) / count);
            (Nodes[node], _weights[node]) = (-cos, node % 2 == 0 ? sin : -sin);
        }
    }

    /// <summary>In rising order.</summary>
    public double[] Nodes { get; }

    /// <summary>Writes each node's share in the interpolant's value at x, by the barycentric formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shares(double x, Span<double> shares)
    {
        double sum = 0;
        for (int node = 0; node < Nodes.Length; node++)
        {
            // The tiny term only matters on a node, whose share it then makes 1.
            sum += shares[node] = _weights[node] / (x - Nodes[node] + 1e-200);
        }

        sum = 1 / sum;
        for (int node = 0; node < Nodes.Length; node++)
        {
            shares[node] *= sum;
        }
    }

    /// <summary>For each node, the coefficients of 1, x, x² and so on in the polynomial that is 1 there and 0 at the others.</summary>
    public double[][] Polynomials()
    {
        double[][] all = new double[Nodes.Length][];
        for (int node = 0; node < Nodes.Length; node++)
        {
            double[] product = all[node] = new double[Nodes.Length];
            product[0] = 1;
            for (int other = 0; other < Nodes.Length; other++)
            {
                for (int power = Nodes.Length - 1; power >= 0 && other != node; power--)
                {
                    product[power] =
                        ((power > 0 ? product[power - 1] : 0) - (Nodes[other] * product[power])) / (Nodes[node] - Nodes[other]);
                }
            }
        }

        return all;
    }
}
