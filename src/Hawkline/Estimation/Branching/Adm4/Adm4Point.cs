namespace Hawkline.Estimation.Branching.Adm4;

/// <summary>Baselines and weights, and the log-likelihood there.</summary>
/// <param name="Rows">For each target, its baseline and then the weight of each source.</param>
/// <param name="Gradients">For each target, the log-likelihood's gradient in its row.</param>
/// <param name="Informations">For each target, minus the Hessian in its row, whole.</param>
/// <param name="Exposures">For each target, the events that one unit of each parameter explains.</param>
/// <param name="LogLikelihood">Over all targets.</param>
internal sealed record Adm4Point(double[][] Rows, double[][] Gradients, double[][] Informations, double[][] Exposures, double LogLikelihood)
{
    public bool Converged { get; init; }
}
