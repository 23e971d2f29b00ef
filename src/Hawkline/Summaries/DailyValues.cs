using MathNet.Numerics.Statistics;

namespace Hawkline.Summaries;

/// <summary>Named quantities that have a value on some of a study's days. A day without one holds NaN.</summary>
internal sealed class DailyValues<TName>
    where TName : notnull
{
    private readonly OrderedDictionary<TName, List<double>> _values = [];

    public IReadOnlyList<TName> Names => _values.Keys;

    /// <summary>Days must come in rising order.</summary>
    public void Set(TName name, int day, double value)
    {
        List<double> values = _values.GetValueOrDefault(name) ?? (_values[name] = []);
        values.AddRange(Enumerable.Repeat(double.NaN, day + 1 - values.Count));
        values[day] = value;
    }

    public double At(TName name, int day) => _values.GetValueOrDefault(name) is { } values && day < values.Count ? values[day] : double.NaN;

    public double Median(TName name) => Daily.Median(_values.GetValueOrDefault(name) ?? []);
}

/// <summary>Statistics over days, which pass over those with no value.</summary>
internal static class Daily
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double level) =>
        values.Where(double.IsFinite).QuantileCustom(level, QuantileDefinition.R7);
}
