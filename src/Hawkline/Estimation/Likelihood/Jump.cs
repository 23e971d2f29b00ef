namespace Hawkline.Estimation.Likelihood;

/// <summary>One decay's new value, and for each term that uses it, a weight that suits it there.</summary>
internal sealed record Jump(DecayVariable Decay, double LogDecay, double[] Weights);
