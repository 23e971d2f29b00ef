namespace Hawkline.Intensity;

/// <summary>
/// What one term would add to the log-likelihood, over the model without it, at each decay of a grid. Its weight and
/// a common scale of all other rates and weights are chosen anew for each. The last entry is for the term's own decay.
/// </summary>
internal sealed class DecayProfile(int length)
{
    public double[] Gains { get; } = new double[length];

    public double[] Weights { get; } = new double[length];

    public double[] Scales { get; } = new double[length];
}
