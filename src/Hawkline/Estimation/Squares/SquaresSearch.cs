using Hawkline.Estimation.Free;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Squares;

/// <summary>Looks past the local minima of least squares, for some targets that share a decay, or for one.</summary>
internal static class SquaresSearch
{
    /// <summary>The best of the descents from the saved model and from the scan's starts.</summary>
    public static SquaresResult Run(SquaresData data, FreeIntensity[] frees, ScaleScan? scan, FitOptions options, Execution execution)
    {
        List<double[][]> starts = options.Start is { } saved ? [Array.ConvertAll(frees, free => SavedStart.Of(free, saved))] : [];
        int attempts = options.Search switch
        {
            Search.Local => 1 - starts.Count,
            Search.Normal => 3,
            _ => 12,
        };
        double[][][] waves = Array.ConvertAll(frees, free => attempts == 0 ? [] : WaveStarts.Of(free, Math.Min(attempts, 6)));
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            double[][] start = Array.ConvertAll(waves, each => each[attempt % each.Length].ToArray());
            foreach ((int target, (double Scale, double Weight)[] terms) in (scan?.Run(frees, start, attempt) ?? []).Index())
            {
                for (int slot = 0; slot < terms.Length; slot++)
                {
                    frees[target].Set(1 + slot, [0, 1 / terms[slot].Scale], start[target]);
                }

                frees[target].Sort(start[target]);
            }

            if (!starts.Exists(other => other.SelectMany(x => x).SequenceEqual(start.SelectMany(x => x))))
            {
                starts.Add(start);
            }
        }

        var problem = new SquaresProblem(data, frees, execution);
        SquaresResult best = starts.Select(problem.Descend).MinBy(result => result.Value)!;
        return scan is null || options.Search == Search.Local ? best : Revive(problem, frees, best);
    }

    /// <summary>A term of weight zero has no slope in its decay, so it tries every other decay of the grid.</summary>
    private static SquaresResult Revive(SquaresProblem problem, FreeIntensity[] frees, SquaresResult best)
    {
        foreach (double decay in frees[0].Data.Scales.Grid.Reverse().Where((_, at) => at % 2 == 0))
        {
            (double[][] start, bool moved) = ([.. best.Points.Select(x => x.ToArray())], false);
            foreach ((FreeIntensity free, double[] x) in frees.Zip(start))
            {
                foreach ((int slot, TermSlot about) in free.Slots.Index())
                {
                    if (about.Spec is { Decay: null, Sharing: DecaySharing.None } && free.Values(1 + slot, x)[0] == 0)
                    {
                        free.Set(1 + slot, [0, decay], x);
                        moved = true;
                    }
                }
            }

            SquaresResult tried = moved ? problem.Descend(start) : best;
            best = tried.Value < best.Value - (1e-10 * Math.Abs(best.Value)) ? tried : best;
        }

        return best;
    }
}
