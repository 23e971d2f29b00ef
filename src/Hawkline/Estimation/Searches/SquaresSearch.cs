using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// The starts for least squares: a saved model, the time scales of some scans, and new decays for the terms of weight zero.
/// </summary>
internal static class SquaresSearch
{
    /// <summary>In the solver's unit, which is about that of a log-likelihood.</summary>
    private const double Tolerance = 1e-6;

    /// <param name="solver">Of some targets that share a decay, or of one.</param>
    /// <param name="maps">Their coordinates.</param>
    /// <param name="scan">Null where every shape is fixed.</param>
    /// <param name="options">How hard to look, and where to start.</param>
    public static Optimum Run(SquaresSolver solver, ParameterMap[] maps, ScaleScan? scan, FitOptions options)
    {
        List<double[]> starts = options.Start is { } saved
            ?
            [
                [.. maps.SelectMany(map => SavedStart.Of(map, saved))],
            ]
            : [];
        int attempts = options.Search switch
        {
            Search.Local => 1 - starts.Count,
            Search.Normal => 3,
            _ => 12,
        };
        double[][][] waves = Array.ConvertAll(maps, map => attempts == 0 ? [] : Periodogram.Starts(map, Math.Min(attempts, 6)));
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            double[][] points = Array.ConvertAll(waves, each => each[attempt % each.Length].ToArray());
            foreach ((int target, (double Scale, double Weight)[] terms) in (scan?.Run(maps, points, attempt) ?? []).Index())
            {
                for (int slot = 0; slot < terms.Length; slot++)
                {
                    maps[target].Set(1 + slot, [0, 1 / terms[slot].Scale], points[target]);
                }

                maps[target].Sort(points[target]);
            }

            double[] start = [.. points.SelectMany(x => x)];
            starts.AddRange(starts.Exists(other => other.SequenceEqual(start)) ? [] : [start]);
        }

        var search = new MultiStartSearch(Tolerance);
        IEnumerable<double[]> moved = scan is null || options.Search == Search.Local ? [] : MovedStarts(solver, maps, search);
        return search.Run(starts.Concat(moved), (start, _) => solver.Maximise(start));
    }

    /// <summary>A term of weight zero has no gradient in its decay, so it tries every other decay of the grid.</summary>
    private static IEnumerable<double[]> MovedStarts(SquaresSolver solver, ParameterMap[] maps, MultiStartSearch search)
    {
        foreach (double decay in maps[0].Data.Scales.Grid.Reverse().Where((_, at) => at % 2 == 0))
        {
            (double[][] points, bool moved) = (solver.Split(search.Best.X), false);
            foreach ((ParameterMap map, double[] x) in maps.Zip(points))
            {
                foreach ((int slot, TermSlot about) in map.Slots.Index())
                {
                    if (about.Spec is { Decay: null, Sharing: DecaySharing.None } && map.Weight(slot, x) == 0)
                    {
                        map.Set(1 + slot, [0, decay], x);
                        moved = true;
                    }
                }
            }

            if (moved)
            {
                yield return [.. points.SelectMany(x => x)];
            }
        }
    }
}
