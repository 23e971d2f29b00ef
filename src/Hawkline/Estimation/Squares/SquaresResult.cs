namespace Hawkline.Estimation.Squares;

/// <summary>Some targets' coordinates, the sum of their objectives there, and whether that is a minimum.</summary>
internal sealed record SquaresResult(double[][] Points, double Value, bool Converged);
