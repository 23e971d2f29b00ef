using Hawkline.Numerics;

namespace Hawkline.Trading;

/// <summary>
/// How impact grows and decays. Each sample has one value for each path, and the samples share their paths, so the errors come from the
/// delta method, path by path.
/// </summary>
internal static class ImpactLaws
{
    /// <summary>A mean must be this many standard errors above zero for its logarithm or its reciprocal to be used.</summary>
    private const double Clearly = 3;

    /// <summary>The weighted slope of log mean impact on log size. Null unless three sizes have a clear impact.</summary>
    public static Estimate? Exponent(IEnumerable<(double Size, double[] Impacts)> samples)
    {
        (double X, double[] Impacts, Estimate Mean)[] points =
        [
            .. samples.Select(each => (Math.Log(each.Size), each.Impacts, Mean: new Draws(each.Impacts).Mean))
                .Where(each => IsClear(each.Mean)),
        ];
        if (points.Length < 3)
        {
            return null;
        }

        double[] weights = [.. points.Select(point => 1 / (1e-6 + Math.Pow(point.Mean.StandardError / point.Mean.Value, 2)))];
        double Sum(Func<int, double> term) => Enumerable.Range(0, points.Length).Sum(at => weights[at] * term(at));
        double centre = Sum(at => points[at].X) / weights.Sum(),
            spread = Sum(at => Math.Pow(points[at].X - centre, 2));
        double Slope(Func<int, double> y) => Sum(at => (points[at].X - centre) * y(at)) / spread;
        var influence = new Draws(points[0].Impacts.Select((_, path) => Slope(at => points[at].Impacts[path] / points[at].Mean.Value)));
        return new Estimate(Slope(at => Math.Log(points[at].Mean.Value)), influence.Mean.StandardError);
    }

    /// <summary>The later mean impact as a share of the earlier. Null unless the earlier is clear.</summary>
    public static Estimate? ShareLeft(double[] earlier, double[] later)
    {
        Estimate first = new Draws(earlier).Mean;
        double share = later.Average() / first.Value;
        return IsClear(first)
            ? new Estimate(
                share, new Draws(earlier.Zip(later, (before, after) => (after - (share * before)) / first.Value)).Mean.StandardError
            )
            : null;
    }

    private static bool IsClear(Estimate mean) => mean.Value > Clearly * mean.StandardError;
}
