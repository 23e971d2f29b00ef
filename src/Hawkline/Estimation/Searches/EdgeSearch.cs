using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Searches;

/// <summary>Finds the parameters that move a jump of a density, such as a delay, by trying steps that halve when none gains.</summary>
internal static class EdgeSearch
{
    private const int MostTrials = 400;

    /// <summary>A point at least as good, in which only this term's jumps, and the weights and rates, have moved.</summary>
    /// <param name="likelihood">The likelihood.</param>
    /// <param name="slot">The term.</param>
    /// <param name="x">The point.</param>
    /// <param name="steps">The first and the least step, as shares of the term's spread.</param>
    public static double[] Improve(GeneralLikelihood likelihood, int slot, double[] x, (double First, double Least) steps)
    {
        ParameterMap map = likelihood.Map;
        (int Parameter, bool IsLog)[] jumps =
        [
            .. map.EffectsOn(1 + slot)
                .Where(each => map.Coordinates[each.Coordinate].Smoothness == Smoothness.Jump && !likelihood.Held[each.Coordinate])
                .Select(each => (each.Effect.Parameter, map.Coordinates[each.Coordinate].IsLog)),
        ];
        if (jumps.Length == 0 || map.Part(1 + slot, x) is not KernelTerm { IsActive: true } term)
        {
            return x;
        }

        // A start that is followed by a width also moves with the far end held.
        (int Parameter, bool IsLog, int Against)[] moves =
        [
            .. jumps.Select(jump => (jump.Parameter, jump.IsLog, -1)),
            .. jumps
                .Zip(jumps.Skip(1))
                .Where(pair => !pair.First.IsLog && pair.Second.IsLog)
                .Select(pair => (pair.First.Parameter, false, pair.Second.Parameter)),
        ];
        var profile = new ProfileLikelihood(likelihood, slot, x);
        (double best, x) = profile.Try(term);
        for ((double step, int trial, int move, int failed) = (steps.First, 0, 0, 0); step >= steps.Least && trial < MostTrials; trial++)
        {
            KernelTerm? moved = Moved(map, slot, x, term, moves[move / 2], move % 2 == 0 ? step : -step);
            if (moved is not null && profile.Try(moved) is var (gain, point) && gain > best + 1e-6)
            {
                (best, x, term, failed) = (gain, point, moved, 0);
                continue;
            }

            move = (move + 1) % (2 * moves.Length);
            (step, failed) = failed + 1 == 2 * moves.Length ? (step / 2, 0) : (step, failed + 1);
        }

        return x;
    }

    /// <summary>
    /// The point with the best of a grid of values, within a factor of two, for a term's width or its far end. Halving steps can miss
    /// such a peak, since the likelihood has one wherever a cluster of lags comes inside. Null if none is better.
    /// </summary>
    public static double[]? Scan(GeneralLikelihood likelihood, int slot, double[] x)
    {
        ParameterMap map = likelihood.Map;
        int end = map.EffectsOn(1 + slot)
            .LastOrDefault(each => map.Coordinates[each.Coordinate] is { Smoothness: Smoothness.Jump, IsLog: true })
            .Effect.Parameter;
        if (end == 0 || map.Part(1 + slot, x) is not KernelTerm { IsActive: true } term)
        {
            return null;
        }

        var profile = new ProfileLikelihood(likelihood, slot, x);
        IEnumerable<KernelTerm?> grid = Enumerable.Range(-7, 15).Select(step => Moved(map, slot, x, term, (end, true, -1), 0.1 * step));
        (double gain, double[] point) = grid.OfType<KernelTerm>()
            .Prepend(term)
            .Select(each => profile.Try(each))
            .MaxBy(each => each.Gain);
        return gain > profile.Try(term).Gain + 1e-6 ? point : null;
    }

    private static KernelTerm? Moved(
        ParameterMap map,
        int slot,
        double[] x,
        KernelTerm term,
        (int Parameter, bool IsLog, int Against) move,
        double step
    )
    {
        (double[] values, double[] point) = ([.. term.ParameterValues], [.. x]);
        double old = values[move.Parameter];
        values[move.Parameter] = move.IsLog
            ? old * Math.Exp(step)
            : Math.Max(0, old + (step * (term.Shape.Quantile(0.6) - term.Shape.Quantile(0.01))));
        if (move.Against >= 0)
        {
            values[move.Against] = Math.Max(0, values[move.Against] - (values[move.Parameter] - old));
        }

        map.Set(1 + slot, values, point);
        return point.AsSpan().SequenceEqual(x) ? null : map.Part(1 + slot, point) as KernelTerm;
    }
}
