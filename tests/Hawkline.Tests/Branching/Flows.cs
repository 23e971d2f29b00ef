using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Branching;

/// <summary>Seeded events, and the true matrices of the models that make them.</summary>
internal static class Flows
{
    /// <summary>Independent Poisson types a, b, … on [0, length).</summary>
    public static EventSeries Poisson(double length, long seed, params double[] rates)
    {
        var random = new RandomStream(seed);
        (List<double> times, List<string> types, double[] sums) = ([], [], [.. rates.Select((_, at) => rates.Take(at + 1).Sum())]);
        for (double time = 0; (time += random.NextExponential() / rates.Sum()) < length;)
        {
            times.Add(time);
            types.Add(((char)('a' + random.ChooseBySums(sums))).ToString());
        }

        return EventSeries.Create(times, types).WithWindow(0, (decimal)length);
    }

    public static double[][] Matrix(HawkesModel model) =>
        [
            .. model.Intensities.Select(target =>
                model.Types.Select(source => target.Kernels.Where(term => term.Source == source).Sum(term => term.Weight)).ToArray()
            ),
        ];

    /// <summary>None is missing, and none is NaN, which <c>Max</c> would pass over.</summary>
    public static double[] Errors(IReadOnlyList<IReadOnlyList<double>> truth, IReadOnlyList<IReadOnlyList<double>> estimate)
    {
        Assert.Equal(truth.Select(row => row.Count), estimate.Select(row => row.Count));
        double[] errors = [.. truth.SelectMany(row => row).Zip(estimate.SelectMany(row => row), (a, b) => Math.Abs(a - b))];
        Assert.DoesNotContain(errors, double.IsNaN);
        return errors;
    }

    public static BranchingResult Estimate(BranchingOptions options, params EventSeries[] episodes) =>
        BranchingEstimator.Estimate(episodes, options, progress: null, Check.Token);

    public static IntegratedCumulants Cumulants(double halfWidth, params EventSeries[] episodes) =>
        IntegratedCumulants.Estimate(episodes, halfWidth, threads: 1, progress: null, Check.Token);

    /// <summary>The scored events of an interval, as times and type codes.</summary>
    public static (double Time, int Type)[] Events(EventSeries series, Interval interval) =>
        [
            .. Enumerable
                .Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
                .Select(row => (Time: series.Times[row], Type: (int)series.Codes[row]))
                .Where(each => each.Type >= 0),
        ];
}
