using Hawkline.Models;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>The path of a stochastic fit. Each type's estimate is the mean over the last half of its steps.</summary>
internal sealed record StochasticPath(StochasticSolver Solver, TypePath[] Types) : IFitDetail;

/// <summary>One type's stochastic descent: the estimate of its objective at each step, and its free parameters.</summary>
internal sealed record TypePath(string Type, double[] Objectives, ParameterPath[] Parameters);

/// <summary>One parameter of a part, and its value at each step.</summary>
internal sealed record ParameterPath(ModelPart Part, int Parameter, Func<int, double> At);
