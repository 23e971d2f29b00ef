using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>Takes one target from its starts, past local optima, to near its highest maximum.</summary>
internal static class TargetSearch
{
    /// <summary>The search for shapes looks at a sample of about this many of a type's events. The last runs use them all.</summary>
    private const int SearchEvents = 10_000;

    /// <param name="whole">The likelihood of all the target's events.</param>
    /// <param name="saved">Its point in each model to start from.</param>
    /// <param name="effort">How hard to look.</param>
    /// <param name="execution">Holds the cancellation token.</param>
    /// <param name="report">Takes the share that is done.</param>
    public static double[] Run(GeneralLikelihood whole, double[][] saved, Search effort, Execution execution, Action<double> report)
    {
        ParameterMap map = whole.Map;
        (double[] x, int peaks) = (saved.MaxBy(whole.Value) ?? map.Start(), effort == Search.Thorough ? 8 : 2);
        x = whole.Feasible(x);
        bool searches = saved.Length == 0 || effort != Search.Local;
        x = searches ? FrequencySearch.Improve(whole, x, peaks) : x;
        if (searches && map.Slots.Any(slot => !slot.Spec.IsFixedShape))
        {
            int stride = whole.Observed.Count / (effort == Search.Thorough ? 4 * SearchEvents : SearchEvents);
            GeneralLikelihood sample = stride > 1 ? new GeneralLikelihood(map, stride, execution) : whole;
            whole.Held.CopyTo(sample.Held, 0);
            x = Shapes(sample, x, saved.Length == 0, effort, report);
        }

        report(0.8);
        Optimum optimum = Polish(whole, x);
        foreach (
            double[] rival in saved.Append(searches && map.Slots.Length > 0 ? FrequencySearch.Improve(whole, optimum.X, peaks) : optimum.X)
        )
        {
            optimum = rival != optimum.X && whole.Value(rival) > optimum.Value ? Polish(whole, rival) : optimum;
        }

        return optimum.X;
    }

    /// <summary>Places the jumps as finely as this many events can.</summary>
    public static Optimum Polish(GeneralLikelihood whole, double[] x) =>
        new ShapeSearch(whole, Search.Local).Polish(x, Math.Min(0.01, 2.0 / Math.Max(1, whole.Observed.Count)));

    private static double[] Shapes(GeneralLikelihood sample, double[] x, bool placeAll, Search effort, Action<double> report)
    {
        int rounds = effort switch
        {
            Search.Local => 0,
            Search.Normal => 3,
            _ => 6,
        };
        var search = new ShapeSearch(sample, effort);
        Optimum best = search.Fill(sample.Maximise(x, 0.1, 30, index => IsCheap(sample.Map, index)).X, placeAll);
        for (int round = 0; round < rounds; round++)
        {
            (Optimum last, best) = (best, search.Improve(best, fraction => report(0.8 - (0.6 * (1 - (fraction / 2)) / (1 << round)))));
            if (best.Value < last.Value + 0.5)
            {
                break;
            }
        }

        return (effort == Search.Local ? best : search.Refine(best)).X;
    }

    /// <summary>Whether a coordinate can move before the free terms have their starting shapes.</summary>
    private static bool IsCheap(ParameterMap map, int index) =>
        map.Coordinates[index] is var coordinate
        && (
            coordinate.Part == 0
            || index >= map.FactorStart
            || (coordinate.Part <= map.Slots.Length && map.Slots[coordinate.Part - 1].Spec.IsFixedShape)
        );
}
