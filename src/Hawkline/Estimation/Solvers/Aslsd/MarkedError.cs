using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models.Impacts;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// How far a descent has left one target's weights × impacts from the exact minimum for its shapes. Least squares is so flat in them that
/// the steps can agree with each other and still be far off, so this takes one exact pass and one Gauss-Newton step.
/// </summary>
/// <param name="map">The target's coordinates.</param>
/// <param name="rates">For each slot, its source's events in a second.</param>
/// <param name="pass">Makes the target's exact sums.</param>
internal sealed class MarkedError(ParameterMap map, double[] rates, SquaresPass pass)
{
    /// <summary>For kernels whose weight is below this, the error is taken relative to this weight.</summary>
    private const double LeastWeight = 0.1;

    /// <summary>A pass costs the rows times the square of an impact's parameters. Past this, the impacts are taken as they are.</summary>
    private const double MostWork = 1e8;

    /// <summary>The exact objective at the last point.</summary>
    public double Objective { get; private set; }

    /// <summary>The relative error of weight × impact, as a ratio of root mean squares over the sources' events.</summary>
    public double At(double[] x, CancellationToken cancellation)
    {
        (double[] step, double errors, double sizes) = (Step(x, cancellation), 0, 0);
        double[] moved = [.. x.Zip(step, (value, change) => value + change)];
        int[] groups = map.Data.GroupsOf(map.Target);
        foreach (IGrouping<int, int> kernel in Enumerable.Range(0, groups.Length).GroupBy(slot => groups[slot]))
        {
            double before = kernel.Sum(slot => map.Values(1 + slot, x)[0]),
                after = kernel.Sum(slot => map.Values(1 + slot, moved)[0]);
            (double Value, double Change)[] impacts = [.. new MeanImpact(map, map.ImpactPart(kernel.First())!.Value).Along(x, step)];
            foreach ((double value, double change) in impacts)
            {
                double exact = (after * value) + (before * change),
                    rate = rates[kernel.First()] / impacts.Length;
                (errors, sizes) = (errors + (rate * Math.Pow(exact - (before * value), 2)), sizes + (rate * exact * exact));
            }
        }

        double least = LeastWeight * LeastWeight * Math.Max(1, map.Data.Counts[map.Target]) / map.Data.Scales.ObservedTime;
        return Math.Sqrt(errors / Math.Max(sizes, least));
    }

    /// <summary>The step in the rates, the weights and the impacts.</summary>
    private double[] Step(double[] x, CancellationToken cancellation)
    {
        int parameters = map.Forms.OfType<Impact>().Max(impact => impact.ParameterValues.Count);
        bool impacts = parameters <= MarkClasses.Most || (double)parameters * parameters * Episodes.Rows(map.Data.Episodes) <= MostWork;
        SquaresPoint point = SquaresObjective.InCoordinates(map, pass.Run(map.Build(x), decays: false, impacts), x);
        Objective = point.Value;
        double[] reaches = Array.ConvertAll(map.Coordinates, each =>
            each.Smoothness == Smoothness.Linear || map.Forms[each.Part] is Impact ? each.LongestStep!.Value : 0
        );
        return QuadraticProgramme
            .Minimise(
                point.Products,
                Array.ConvertAll(point.Gradient, derivative => -derivative),
                [.. map.Coordinates.Select((each, at) => Math.Max(each.Low - x[at], -reaches[at]))],
                [.. map.Coordinates.Select((each, at) => Math.Min(each.High - x[at], reaches[at]))],
                new double[map.Size],
                cancellation
            )
            .X;
    }
}
