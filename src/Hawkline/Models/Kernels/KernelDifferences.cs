namespace Hawkline.Models.Kernels;

/// <summary>A kernel's derivatives by central differences, for a kind that has no formulas for them.</summary>
internal sealed class KernelDifferences
{
    private const double Step = 1e-6;

    private readonly Kernel _kernel;
    private readonly (Kernel Below, Kernel Above, double Distance)[] _neighbours;

    public KernelDifferences(Kernel kernel)
    {
        (_kernel, _neighbours) = (kernel, new (Kernel, Kernel, double)[kernel.Values.Count]);
        for (int index = 0; index < _neighbours.Length; index++)
        {
            double size = kernel.Family.Parameters[index].Role switch
            {
                ParameterRole.Lag => kernel.Quantile(0.75) - kernel.Quantile(0.25),
                ParameterRole.Real => 1,
                _ => kernel.Values[index],
            };
            (Kernel below, Kernel above) = (Moved(index, -Step * size), Moved(index, Step * size));
            _neighbours[index] = (below, above, Math.Max(double.Epsilon, above.Values[index] - below.Values[index]));
        }
    }

    public void OfDensity(double lag, Span<double> gradient)
    {
        for (int index = 0; index < _neighbours.Length; index++)
        {
            (Kernel below, Kernel above, double distance) = _neighbours[index];
            gradient[index] = (above.Density(lag) - below.Density(lag)) / distance;
        }

        gradient[_neighbours.Length] =
            lag > 0 ? (_kernel.Density(lag * (1 + Step)) - _kernel.Density(lag * (1 - Step))) / (2 * Step * lag) : 0;
    }

    public void OfIntegral(double lag, Span<double> gradient)
    {
        for (int index = 0; index < _neighbours.Length; index++)
        {
            (Kernel below, Kernel above, double distance) = _neighbours[index];
            gradient[index] = (above.Integral(lag) - below.Integral(lag)) / distance;
        }
    }

    /// <summary>At the end of a parameter's range the difference is one-sided.</summary>
    private Kernel Moved(int index, double by)
    {
        double[] values = [.. _kernel.Values];
        values[index] += by;
        return _kernel.Family.TryCreate(values) ?? _kernel;
    }
}
