namespace Hawkline.Diagnostics;

/// <summary>A test of a type's residuals.</summary>
/// <param name="Statistic">D for Kolmogorov-Smirnov, z for the runs test, Q for Ljung-Box.</param>
/// <param name="P">The chance of a statistic at least as extreme if the model is right. It takes no account of fitted parameters.</param>
public sealed record ResidualTest(double Statistic, double P);
