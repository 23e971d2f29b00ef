namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>One type's stochastic descent: the estimate of its objective at each step, and its free parameters.</summary>
internal sealed record TypePath(string Type, double[] Objectives, ParameterPath[] Parameters);
