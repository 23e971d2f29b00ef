using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// A free shape with little to explain can shrink onto a few lags that happen to lie together, since the likelihood rises without bound
/// as it narrows. Such a term starts again from the best of the scan's shapes. If it shrinks once more, it is held at that shape.
/// </summary>
internal static class DegenerateTerms
{
    /// <summary>A term is a spike if its median lag is this many times its spread.</summary>
    private const double Narrow = 10;

    /// <summary>Chance gives the best of n places a gain of about log n. A real spike gains over Factor × log n + Margin.</summary>
    private const double Factor = 1.5,
        Margin = 8;

    /// <summary>The point without such spikes.</summary>
    public static double[] Widen(GeneralLikelihood likelihood, double[] x)
    {
        HashSet<int> tried = [];

        // A term that is widened leaves lags for the others to shrink onto, so all are looked at again.
        while (
            Enumerable.Range(0, likelihood.Map.Slots.Length).FirstOrDefault(slot => IsChance(likelihood, slot, x), -1) is >= 0 and int slot
        )
        {
            double[] without = [.. x];
            without[likelihood.Map.EffectsOn(1 + slot)[0].Coordinate] = 0;
            x = new ShapeSearch(likelihood, Search.Normal).Peaks(slot, x).FirstOrDefault() ?? without;
            foreach (int coordinate in tried.Add(slot) ? [] : ShapeOf(likelihood.Map, slot))
            {
                likelihood.Held[coordinate] = true;
            }

            x = TargetSearch.Polish(likelihood, x).X;
        }

        return x;
    }

    /// <summary>Holds the shape of each term that is such a spike at this point, and says whether there was one.</summary>
    public static bool HoldAny(GeneralLikelihood likelihood, double[] x)
    {
        int[] spikes = [.. Enumerable.Range(0, likelihood.Map.Slots.Length).Where(slot => IsChance(likelihood, slot, x))];
        foreach (int coordinate in spikes.SelectMany(slot => ShapeOf(likelihood.Map, slot)))
        {
            likelihood.Held[coordinate] = true;
        }

        return spikes.Length > 0;
    }

    /// <summary>The terms whose shapes were held, as in "a -> b".</summary>
    public static IEnumerable<string> Held(GeneralLikelihood likelihood) =>
        Enumerable
            .Range(0, likelihood.Map.Slots.Length)
            .Where(slot => ShapeOf(likelihood.Map, slot).Any(coordinate => likelihood.Held[coordinate]))
            .Select(likelihood.Map.NameOf);

    private static IEnumerable<int> ShapeOf(ParameterMap map, int slot) =>
        map.EffectsOn(1 + slot)
            .Select(each => each.Coordinate)
            .Where(index => map.Coordinates[index] is { Smoothness: not Smoothness.Linear, SharedTerm: null });

    private static bool IsChance(GeneralLikelihood likelihood, int slot, double[] x)
    {
        ParameterMap map = likelihood.Map;
        if (
            map.Slots[slot].Spec is not { Weight: null, Sharing: DecaySharing.None }
            || ShapeOf(map, slot).All(coordinate => likelihood.Held[coordinate])
            || map.Part(1 + slot, x) is not KernelTerm { IsActive: true } term
        )
        {
            return false;
        }

        double places = (term.Delay + term.Shape.Quantile(0.5)) / (term.Shape.Quantile(0.9) - term.Shape.Quantile(0.1));
        return places > Narrow && new ProfileLikelihood(likelihood, slot, x).GainOf(term) < (Factor * Math.Log(places)) + Margin;
    }
}
