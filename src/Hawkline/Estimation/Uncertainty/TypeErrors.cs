namespace Hawkline.Estimation.Uncertainty;

/// <summary>One type's view of a covariance that it may share with others.</summary>
/// <param name="covariance">The covariance of the variables.</param>
/// <param name="size">Their number.</param>
/// <param name="variables">For each of the type's parameters, its variable.</param>
/// <param name="held">For each, whether the fit could not move it.</param>
internal sealed class TypeErrors(Covariance covariance, int size, int[] variables, bool[] held)
{
    /// <inheritdoc cref="Covariance.AsSandwich"/>
    public TypeErrors AsSandwich() => new(covariance.AsSandwich(), size, variables, held);

    public bool IsHeld(int parameter) => held[parameter];

    public bool IsFree(int parameter) => covariance.IsFree(variables[parameter]);

    public double OfLogarithm(int parameter) => covariance.OfLogarithm(variables[parameter]);

    /// <summary>The standard error of a function with these slopes in the parameters.</summary>
    public double Of(IEnumerable<(int Parameter, double Slope)> slopes)
    {
        double[] gradient = new double[size];
        foreach ((int parameter, double slope) in slopes)
        {
            gradient[variables[parameter]] += slope;
        }

        return covariance.StandardError(gradient);
    }
}
