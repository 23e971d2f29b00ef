namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>The path of a stochastic fit. Each type's estimate is the mean over the last half of its steps.</summary>
internal sealed record StochasticPath(StochasticSolver Solver, TypePath[] Types) : IFitDetail;
