namespace Hawkline.Numerics;

/// <summary>Where a climb ended, whether that is a local maximum, and how many evaluations it took.</summary>
internal sealed record Summit(double[] X, double Value, bool Converged, int Passes);
