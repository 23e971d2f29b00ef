namespace Hawkline.Numerics;

/// <summary>The best point of a quadratic programme, the objective there, and whether it meets the conditions for a minimum.</summary>
internal sealed record QuadraticSolution(double[] X, double Value, bool Converged);
