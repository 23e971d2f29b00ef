using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>
    /// Writes each node's Lagrange weight at x, by the barycentric formula. The number of nodes must be a multiple of four.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LagrangeWeights(double x, Span<double> lagrange)
    {
        Span<Vector256<double>> parts = MemoryMarshal.Cast<double, Vector256<double>>(lagrange[..Nodes.Length]);
        Vector256<double> sum = default;
        for (int at = 0; at < parts.Length; at++)
        {
            // The tiny term matters only on a node, whose weight it then makes 1.
            Vector256<double> distances = Vector256.Create(x) - Vector256.Create(Nodes, 4 * at) + Vector256.Create(1e-200);
            sum += parts[at] = Vector256.Create(_weights, 4 * at) / distances;
        }

        double scale = 1 / Vector256.Sum(sum);
        foreach (ref Vector256<double> part in parts)
        {
            part *= scale;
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
