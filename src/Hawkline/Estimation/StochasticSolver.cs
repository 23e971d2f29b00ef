namespace Hawkline.Estimation;

/// <summary>How a stochastic fit turns a gradient into a step.</summary>
public enum StochasticSolver
{
    /// <summary>The mean of recent gradients over their root mean square, after Kingma and Ba.</summary>
    Adam,

    /// <summary>The gradient over the root mean square of recent ones.</summary>
    RmsProp,

    /// <summary>The gradient plus most of the previous step.</summary>
    Momentum,
}
