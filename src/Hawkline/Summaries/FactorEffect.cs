using Hawkline.Diagnostics;
using Hawkline.Events.Columns;
using Hawkline.Models.Factors;

namespace Hawkline.Summaries;

/// <summary>What one column does to a factor of numbers, with the other columns at their means.</summary>
/// <param name="Range">The column, and its low and high values.</param>
/// <param name="Ratio">The factor at the high value over that at the low one.</param>
/// <param name="Strength">The size of the ratio's logarithm. If the factor can turn, it compares the highest with the lowest.</param>
internal sealed record FactorEffect(CovariateRange Range, double Ratio, double Strength)
{
    /// <summary>One for each of the columns that the factor reads.</summary>
    public static FactorEffect[] Of(Factor factor, CovariateRange[] ranges)
    {
        Dictionary<string, double> means = ranges.ToDictionary(range => range.Column, range => range.Mean);
        FactorEffect Along(CovariateRange range)
        {
            double At(double value) => factor.AtNumbers(ColumnExpression.Holding(means, (range.Column, value)));
            double ratio = At(range.High) / At(range.Low);
            bool isMonotone = factor is not (BinsFactor or ProductFactor) && factor.Columns.All(means.ContainsKey);
            double widest = isMonotone ? ratio : range.Grid.Max(At) / range.Grid.Min(At);
            return new FactorEffect(range, ratio, Math.Abs(Math.Log(widest)));
        }

        return [.. ranges.Where(range => factor.DependsOn(range.Column)).Select(Along)];
    }
}
