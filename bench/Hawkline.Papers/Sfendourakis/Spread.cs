using MathNet.Numerics.Statistics;

namespace Hawkline.Papers.Sfendourakis;

/// <summary>The median and the interquartile range of some estimates, with the sampling errors that normal ones would have.</summary>
internal sealed record Spread(double Median, double Range, int Count)
{
    /// <summary>The standard error of the median: √(π/2) deviations over √n, where a deviation is the range over 1.349.</summary>
    public double MedianError => 0.929 * Range / Math.Sqrt(Count);

    /// <summary>The standard error of the logarithm of the range.</summary>
    public double LogRangeError => 1.166 / Math.Sqrt(Count);

    public static Spread Of(double[] estimates) => new(estimates.Median(), estimates.InterquartileRange(), estimates.Length);

    /// <summary>How many standard errors the two medians lie apart.</summary>
    public double MedianGap(Spread other) => Math.Abs(Median - other.Median) / double.Hypot(MedianError, other.MedianError);

    public double RangeGap(Spread other) => Math.Abs(Math.Log(Range / other.Range)) / double.Hypot(LogRangeError, other.LogRangeError);

    public override string ToString() => $"{Median:F3} ({Range:F3})";
}
