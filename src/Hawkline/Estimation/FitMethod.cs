namespace Hawkline.Estimation;

/// <summary>How a model is estimated.</summary>
public enum FitMethod
{
    /// <summary>Maximum likelihood, by Newton's method. It fits every model.</summary>
    Mle,

    /// <summary>
    /// Maximum likelihood, by expectation-maximisation. It fits exponential kernels, with an <c>exp</c> or <c>table</c> factor.
    /// </summary>
    Em,

    /// <summary>Exact least squares. It fits exponentials or fixed shapes, with no factor.</summary>
    Ls,

    /// <summary>Least squares by the stochastic gradients of Labyad's ASLSD. It fits any kernels, with no factor.</summary>
    Aslsd,

    /// <summary>Algorithm 1 of Mucciante and Sancetta. It fits the factors <c>bins</c>, <c>linear</c> and <c>positive</c>.</summary>
    Alternating,
}
