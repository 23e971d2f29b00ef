using Hawkline.Estimation.Free;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>Takes one target from its starts, past local optima, to near its highest maximum.</summary>
internal static class TargetSearch
{
    /// <summary>The search for shapes looks at a sample of about this many of a type's events. The last climbs use them all.</summary>
    private const int SearchEvents = 10_000;

    /// <param name="whole">The likelihood of all the target's events.</param>
    /// <param name="saved">Its point in each model to start from.</param>
    /// <param name="effort">How hard to look.</param>
    /// <param name="execution">How to stop.</param>
    /// <param name="report">Takes the share that is done.</param>
    public static double[] Run(GeneralProblem whole, double[][] saved, Search effort, Execution execution, Action<double> report)
    {
        FreeIntensity free = whole.Free;
        (double[] x, int peaks) = (saved.MaxBy(whole.Value) ?? free.Start(), effort == Search.Thorough ? 8 : 2);
        bool searches = saved.Length == 0 || effort != Search.Local;
        x = searches ? WaveSearch.Improve(whole, x, peaks) : x;
        if (searches && free.Slots.Any(slot => !slot.Spec.IsFixedShape))
        {
            int stride = whole.Seen.Count / (effort == Search.Thorough ? 4 * SearchEvents : SearchEvents);
            x = Shapes(stride > 1 ? new GeneralProblem(free, stride, execution) : whole, x, saved.Length == 0, effort, report);
        }

        report(0.8);
        Summit summit = Polish(whole, x);
        foreach (double[] rival in saved.Append(searches && free.Slots.Length > 0 ? WaveSearch.Improve(whole, summit.X, peaks) : summit.X))
        {
            summit = rival != summit.X && whole.Value(rival) > summit.Value ? Polish(whole, rival) : summit;
        }

        return summit.X;
    }

    /// <summary>Places the jumps as finely as this many events can.</summary>
    public static Summit Polish(GeneralProblem whole, double[] x) =>
        new ShapeSearch(whole, Search.Local).Polish(x, Math.Min(0.01, 2.0 / Math.Max(1, whole.Seen.Count)));

    private static double[] Shapes(GeneralProblem sample, double[] x, bool placeAll, Search effort, Action<double> report)
    {
        int rounds = effort switch
        {
            Search.Local => 0,
            Search.Normal => 3,
            _ => 6,
        };
        var search = new ShapeSearch(sample, effort);
        Summit best = search.Fill(sample.Climb(x, 0.1, 30, index => IsCheap(sample.Free, index)).X, placeAll);
        for (int round = 0; round < rounds; round++)
        {
            (Summit last, best) = (best, search.Improve(best, fraction => report(0.8 - (0.6 * (1 - (fraction / 2)) / (1 << round)))));
            if (best.Value < last.Value + 0.5)
            {
                break;
            }
        }

        return best.X;
    }

    /// <summary>Whether a coordinate can move before the free terms have their places.</summary>
    private static bool IsCheap(FreeIntensity free, int index) =>
        free.Coordinates[index] is var coordinate
        && (
            coordinate.Part == 0
            || index >= free.FactorStart
            || (coordinate.Part <= free.Slots.Length && free.Slots[coordinate.Part - 1].Spec.IsFixedShape)
        );
}
