using System.Runtime.InteropServices;

namespace Hawkline.Numerics;

/// <summary>A figure from independent draws, and its Monte Carlo standard error.</summary>
/// <param name="Value">The figure.</param>
/// <param name="StandardError">Its standard error.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Estimate(double Value, double StandardError)
{
    internal static Estimate OfMean(double sum, double sumOfSquares, long draws) =>
        new(sum / draws, Math.Sqrt(Math.Max(0, sumOfSquares - (sum * sum / draws)) / (draws - 1) / draws));

    internal static Estimate OfShare(long hits, long draws) => OfMean(hits, hits, draws);

    /// <summary>"0.25 ± 0.01", with both in one format.</summary>
    internal string Text(Func<double, string> format) => StandardError > 0 ? $"{format(Value)} ± {format(StandardError)}" : format(Value);
}
