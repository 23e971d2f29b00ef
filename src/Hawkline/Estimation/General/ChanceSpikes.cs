using Hawkline.Estimation.Free;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.General;

/// <summary>
/// A free shape with little to explain can shrink onto a few lags that happen to lie together, since the likelihood rises without bound
/// as it narrows. Such a term starts again from the best of the scan's shapes. If it shrinks once more, it is held at that shape.
/// </summary>
internal static class ChanceSpikes
{
    /// <summary>A term is a spike if its median lag is this many times its spread.</summary>
    private const double Narrow = 10;

    /// <summary>Chance gives the best of n places a gain of about log n. A real spike gains over Factor × log n + Margin.</summary>
    private const double Factor = 1.5,
        Margin = 8;

    /// <summary>The point without such spikes.</summary>
    public static double[] Undo(GeneralProblem problem, double[] x)
    {
        HashSet<int> tried = [];

        // A term that is widened leaves lags for the others to shrink onto, so all are looked at again.
        while (Enumerable.Range(0, problem.Free.Slots.Length).FirstOrDefault(slot => IsChance(problem, slot, x), -1) is >= 0 and int slot)
        {
            double[] without = [.. x];
            without[problem.Free.EffectsOn(1 + slot)[0].Coordinate] = 0;
            x = new ShapeSearch(problem, Search.Normal).Peaks(slot, x).FirstOrDefault() ?? without;
            foreach (int coordinate in tried.Add(slot) ? [] : ShapeOf(problem.Free, slot))
            {
                problem.Held[coordinate] = true;
            }

            x = TargetSearch.Polish(problem, x).X;
        }

        return x;
    }

    /// <summary>Holds the shape of each term that is such a spike at this point, and says whether there was one.</summary>
    public static bool HoldAny(GeneralProblem problem, double[] x)
    {
        int[] spikes = [.. Enumerable.Range(0, problem.Free.Slots.Length).Where(slot => IsChance(problem, slot, x))];
        foreach (int coordinate in spikes.SelectMany(slot => ShapeOf(problem.Free, slot)))
        {
            problem.Held[coordinate] = true;
        }

        return spikes.Length > 0;
    }

    /// <summary>The terms whose shapes were held, as in "a -> b".</summary>
    public static IEnumerable<string> Undone(GeneralProblem problem) =>
        Enumerable
            .Range(0, problem.Free.Slots.Length)
            .Where(slot => ShapeOf(problem.Free, slot).Any(coordinate => problem.Held[coordinate]))
            .Select(problem.Free.NameOf);

    private static IEnumerable<int> ShapeOf(FreeIntensity free, int slot) =>
        free.EffectsOn(1 + slot)
            .Select(each => each.Coordinate)
            .Where(index => free.Coordinates[index] is { Motion: not Motion.Linear, SharedTerm: null });

    private static bool IsChance(GeneralProblem problem, int slot, double[] x)
    {
        FreeIntensity free = problem.Free;
        if (
            free.Slots[slot].Spec is not { Weight: null, Sharing: DecaySharing.None }
            || ShapeOf(free, slot).All(coordinate => problem.Held[coordinate])
            || free.Part(1 + slot, x) is not KernelTerm { Weight: > 0 } term
        )
        {
            return false;
        }

        double places = (term.Delay + term.Shape.Quantile(0.5)) / (term.Shape.Quantile(0.9) - term.Shape.Quantile(0.1));
        return places > Narrow && new Vacancy(problem, slot, x).Worth(term) < (Factor * Math.Log(places)) + Margin;
    }
}
