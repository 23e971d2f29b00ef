namespace Hawkline.Models.Kernels;

/// <summary>
/// The form that most densities share, so that one vector loop evaluates them all. With x = Offset + Multiplier × u and z = u − Centre,
/// the log-density is Constant + Power × log x + Linear × z + Quadratic × z².
/// </summary>
internal sealed record LogForm(double Constant, double Power, double Linear, double Quadratic)
{
    public double Offset { get; init; }

    public double Multiplier { get; init; } = 1;

    public double Centre { get; init; }

    /// <summary>For each parameter, the log-density's derivative, as the coefficients of 1, log x, z, z² and 1/x.</summary>
    public required double[][] Derivatives { get; init; }

    public bool HasLog { get; init; } = Power != 0;

    public double Density(double lag)
    {
        double z = lag - Centre;
        return Math.Exp(Constant + (HasLog ? Power * Math.Log(Offset + (Multiplier * lag)) : 0) + (z * (Linear + (Quadratic * z))));
    }

    /// <summary>The density's derivatives in each parameter and then in the lag.</summary>
    public void Gradient(double lag, double density, Span<double> gradient)
    {
        (double x, double z) = (Offset + (Multiplier * lag), lag - Centre);
        (double log, double inverse) = HasLog ? (Math.Log(x), 1 / x) : (0, 0);
        for (int index = 0; index < Derivatives.Length; index++)
        {
            double[] c = Derivatives[index];
            gradient[index] = density * (c[0] + (c[1] * log) + (z * (c[2] + (c[3] * z))) + (c[4] * inverse));
        }

        gradient[Derivatives.Length] = density * (Linear + (2 * Quadratic * z) + (Power * Multiplier * inverse));
    }
}
