using MathNet.Numerics.Statistics;

namespace Hawkline.Papers.Running;

/// <summary>The mean of a figure over repetitions.</summary>
internal sealed record Mean(double Value, double Deviation, int Count)
{
    public double Error => Deviation / Math.Sqrt(Count);

    /// <summary>One for each column of the rows.</summary>
    public static Mean[] OfColumns(IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        Mean Of(IEnumerable<double> column) => new(column.Average(), column.StandardDeviation(), all.Length);
        return [.. all[0].Select((_, at) => Of(all.Select(row => row[at])))];
    }

    /// <summary>How many standard errors it lies from a paper's mean of this many, if those had the same deviation.</summary>
    public double Gap(double theirs, int count) =>
        Value == theirs ? 0 : Math.Abs(Value - theirs) / (Deviation * Math.Sqrt((1.0 / Count) + (1.0 / count)));

    public override string ToString() => $"{Value:F3} ± {Error:F3}";
}
