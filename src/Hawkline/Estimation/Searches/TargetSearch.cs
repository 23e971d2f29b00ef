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

    /// <summary>The same under a link, where a pass costs more. Terms that are weak in that sample are searched for again in all.</summary>
    private const int LinkEvents = 3000;

    /// <summary>Under a link, a target with more terms than this gets one round, since a round's cost grows as their square.</summary>
    private const int ManyLinkTerms = 8;

    /// <summary>A softplus's scale starts at this share of the type's mean rate.</summary>
    private const double FirstScale = 0.1;

    /// <param name="whole">The likelihood of all the target's events.</param>
    /// <param name="saved">Its point in each model to start from.</param>
    /// <param name="effort">How hard to look.</param>
    /// <param name="execution">Holds the cancellation token.</param>
    /// <param name="report">Takes the share that is done.</param>
    public static double[] Run(GeneralLikelihood whole, double[][] saved, Search effort, Execution execution, Action<double> report)
    {
        // Under a link the two efforts take samples of different sizes, and the shorter search sometimes has the better luck.
        saved = effort == Search.Thorough && whole.HasLinkPass ? [.. saved, Run(whole, saved, Search.Normal, execution, _ => { })] : saved;
        (ParameterMap map, double[] values) = (whole.Map, Array.ConvertAll(saved, whole.Value));
        double[] x = whole.Feasible(saved is [] ? map.Start() : saved[Array.IndexOf(values, values.Max())]);
        int peaks = effort == Search.Thorough ? 8 : 2;
        (bool searches, int[] weak) = (saved.Length == 0 || effort != Search.Local, []);
        x = searches ? FrequencySearch.Improve(whole, x, peaks) : x;
        bool searchesShapes = searches && map.Slots.Any(slot => !slot.Spec.IsFixedShape);
        if (searchesShapes)
        {
            int stride = whole.Observed.Count / ((effort == Search.Thorough ? 4 : 1) * (map.LinkPart is null ? SearchEvents : LinkEvents));
            GeneralLikelihood sample = stride > 1 ? new GeneralLikelihood(map, stride, execution) : whole;
            var search = new ShapeSearch(sample, effort);
            Optimum best = search.Fill(sample.Maximise(x, 0.1, 30, index => IsCheap(map, index)).X, all: saved.Length == 0);
            best = Rounds(search, best, MostRounds(map, effort), report);
            best = FreeScale(sample, best);
            x = (effort == Search.Local ? best : search.Refine(best)).X;
            weak = map.LinkPart is null || sample == whole ? [] : search.WeakSlots;
        }

        report(0.8);

        // The few events that come while the predictor is negative say most about the scale, and a sample may have none of them.
        Optimum optimum = Polish(whole, x);
        bool inhibits = map.Slots.Where((_, slot) => map.Weight(slot, optimum.X) < 0).Any();
        optimum = inhibits || !searchesShapes ? FreeScale(whole, optimum) : optimum;
        optimum = weak is [] ? optimum : Rounds(new ShapeSearch(whole, effort), optimum, MostRounds(map, effort), _ => { }, weak);
        double[] retuned = searches && map.Slots.Length > 0 ? FrequencySearch.Improve(whole, optimum.X, peaks) : optimum.X;
        foreach ((double[] rival, double value) in saved.Zip(values).Concat(retuned == optimum.X ? [] : [(retuned, whole.Value(retuned))]))
        {
            optimum = value > optimum.Value ? Polish(whole, rival) : optimum;
        }

        return optimum.X;
    }

    /// <summary>Places the jumps as finely as this many events can.</summary>
    public static Optimum Polish(GeneralLikelihood whole, double[] x) =>
        new ShapeSearch(whole, Search.Local).Polish(x, Math.Min(0.01, 2.0 / Math.Max(1, whole.Observed.Count)));

    /// <summary>
    /// Shapes are searched for at a softplus's least scale, where it is a relu and far cheaper. This is the optimum from a larger scale,
    /// if that is better.
    /// </summary>
    private static Optimum FreeScale(GeneralLikelihood likelihood, Optimum sharp)
    {
        (ParameterMap map, double[] raised) = (likelihood.Map, [.. sharp.X]);
        if (!map.HasLeastScale(raised))
        {
            return sharp;
        }

        raised[map.ScaleCoordinate] = map.Coordinates[map.ScaleCoordinate].Clamp(FirstScale * map.Events / map.Data.Scales.ObservedTime);
        return ShapeSearch.From(sharp).Run([raised], (start, newRule) => likelihood.Maximise(start, 0.01, 60, stop: newRule()));
    }

    /// <summary>Rounds over all the free terms or only some, for as long as they gain.</summary>
    private static Optimum Rounds(ShapeSearch search, Optimum best, int rounds, Action<double> report, int[]? only = null)
    {
        for (int round = 0; round < rounds; round++)
        {
            void Report(double fraction) => report(0.8 - (0.6 * (1 - (fraction / 2)) / (1 << round)));
            (Optimum last, best) = (best, search.Improve(best, Report, only));
            if (best.Value < last.Value + 0.5)
            {
                break;
            }
        }

        return best;
    }

    private static int MostRounds(ParameterMap map, Search effort) =>
        effort switch
        {
            Search.Local => 0,
            Search.Normal => map.LinkPart is not null && map.Slots.Length > ManyLinkTerms ? 1 : 3,
            _ => 6,
        };

    /// <summary>Whether a coordinate can move before the free terms have their starting shapes.</summary>
    private static bool IsCheap(ParameterMap map, int index) =>
        map.Coordinates[index] is var coordinate
        && (
            coordinate.Part == 0
            || index >= map.FactorStart
            || (coordinate.Part <= map.Slots.Length && map.Slots[coordinate.Part - 1].Spec.IsFixedShape)
        );
}
