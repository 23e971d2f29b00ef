using MathNet.Numerics.Statistics;

namespace Hawkline.Summaries;

/// <summary>Statistics over days, which pass over those with no value.</summary>
internal static class Daily
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double level) =>
        values.Where(double.IsFinite).QuantileCustom(level, QuantileDefinition.R7);
}
