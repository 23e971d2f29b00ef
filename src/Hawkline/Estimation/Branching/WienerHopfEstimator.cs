using Hawkline.Empirical;
using Hawkline.Estimation.Branching.WienerHopf;
using Hawkline.Numerics;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>The method of Bacry and Muzy from end to end: the grid, the covariance density on it, the kernels and their norms.</summary>
internal static class WienerHopfEstimator
{
    private const int BinsPerDecade = 8;

    /// <summary>The work grows as the cube of types × bins, so many types get fewer bins.</summary>
    private const int MostUnknowns = 3000;

    /// <summary>Lags on a coarse clock are whole steps. Edges just past those keep rounding from choosing their bin.</summary>
    private const double PastTheStep = 1.001;

    public static BranchingResult Run(EventRuns events, BranchingOptions options, Machine machine, IProgress<WorkProgress>? progress)
    {
        CovarianceReach? reach = options.HalfWidth is null ? new CovarianceReach(events, machine, progress.Stage("choosing H")) : null;
        double longest = options.HalfWidth ?? reach!.Lag;
        HalfWidths.Require(longest, events);
        if (options.ShortestLag >= longest)
        {
            throw new InputException(
                $"The shortest lag is {TimeText.Duration(options.ShortestLag.Value)}, and the longest is {TimeText.Duration(longest)}. "
                    + "Give a smaller --shortest-lag or a larger --half-width."
            );
        }

        int types = events.Types.Length;
        double step = Math.Max(options.ShortestLag ?? (PastTheStep * LagGrid.ShortGap(events)), HalfWidths.Smallest(events));
        double[] edges = LagGrid.Of(step, longest, BinsPerDecade, MostUnknowns / types);
        var system = new WienerHopfSystem(new CovarianceDensity(events, edges, machine, progress.Stage("covariance")));
        StepKernels kernels = system.Solve(machine, progress.Stage("solving"));
        var branching = Matrix<double>.Build.Dense(types, types, (target, source) => kernels.Integrals(target, source)[^1]);
        var result = new BranchingResult(
            options with
            {
                HalfWidth = longest,
                ShortestLag = edges[1],
            },
            events.Types,
            new Offspring(branching, events.MeanIntensity())
        )
        {
            Kernels = kernels,
            Reach = reach,
            HalfWidthChosen = reach is not null,
        };

        // A count of pairs within the lag has a Poisson error at least.
        double noise = Math.Sqrt(longest / events.ObservedTime * events.Counts.Max() / events.Counts.Min());
        if (system.WasSingular || noise > BranchingEstimator.WeakError)
        {
            result.Notes.Add(
                system.WasSingular
                    ? "G is weakly identified: the Wiener-Hopf equations have no single solution on this data. "
                        + "Leave out types that copy others, or give more data or a smaller --half-width."
                    : $"G is weakly identified: with lags up to {TimeText.Duration(longest)}, the noise in the entries for the rarest "
                        + $"source is about {Words.Short(noise)}. Give more data or a smaller --half-width."
            );
        }

        return result;
    }
}
