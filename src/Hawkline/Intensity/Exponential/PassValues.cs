namespace Hawkline.Intensity.Exponential;

/// <summary>The parameters of a pass, part by part.</summary>
internal sealed class PassValues(ParameterLayout layout)
{
    public double[] Rates { get; } = new double[layout.Rates];

    public double[] Weights { get; } = new double[layout.Terms];

    public double[] Decays { get; } = new double[layout.Terms];

    /// <summary>Weight × decay: what an event adds to the linear predictor at once.</summary>
    public double[] Jumps { get; } = new double[layout.Terms];

    public double[] Coefficients { get; } = new double[layout.Coefficients];

    public void Set(double[] parameters)
    {
        Array.Copy(parameters, Rates, layout.Rates);
        Array.Copy(parameters, layout.Coefficient(0), Coefficients, 0, layout.Coefficients);
        for (int term = 0; term < layout.Terms; term++)
        {
            (Weights[term], Decays[term]) = (parameters[layout.Weight(term)], Math.Exp(parameters[layout.LogDecay(term)]));
            Jumps[term] = Weights[term] * Decays[term];
        }
    }
}
