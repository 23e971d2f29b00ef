namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>One target's least squares, with its derivatives in each parameter of the intensity's parts in turn.</summary>
/// <param name="Value">(∫ λ² − 2 Σ λ) over the observed time.</param>
/// <param name="Gradient">Exact in the baseline, the weights, and whatever else was asked for.</param>
/// <param name="Hessian">Row by row. It leaves out the second derivatives of a cosine and of an impact, whose mean effect is zero.</param>
/// <param name="Products">The part of it that comes from λ's first derivatives, which is positive semidefinite.</param>
internal sealed record SquaresPoint(double Value, double[] Gradient, double[] Hessian, double[] Products);
