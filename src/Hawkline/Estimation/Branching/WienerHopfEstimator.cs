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

    /// <summary>Where the covariance density is too spiky for the kernels' bins, it is measured in this many parts of each.</summary>
    private const int FineParts = 16;

    /// <summary>The work grows as the cube of types × bins, so many types get fewer bins.</summary>
    private const int MostUnknowns = 3000;

    /// <summary>Lags on a coarse clock are whole steps. Edges just past those keep rounding from choosing their bin.</summary>
    private const double PastTheStep = 1.001;

    public static BranchingResult Run(EventRuns events, BranchingOptions options, Execution execution, IProgress<WorkProgress>? progress)
    {
        CovarianceReach? reach = options.HalfWidth is null ? new CovarianceReach(events, execution, progress.Stage("choosing H")) : null;
        double longest = options.HalfWidth ?? reach!.Lag;
        HalfWidths.Require(longest, events);
        if (options.ShortestLag >= longest)
        {
            throw new InputException(
                $"The shortest lag is {TimeText.Duration(options.ShortestLag.Value)}, and the longest is {TimeText.Duration(longest)}. "
                    + $"Give a smaller {OptionName.ShortestLag} or a larger {OptionName.HalfWidth}."
            );
        }

        int types = events.Types.Length;
        double step = Math.Max(options.ShortestLag ?? (PastTheStep * LagGrid.ShortGap(events)), HalfWidths.Smallest(events));
        double[] edges = LagGrid.Of(step, longest, BinsPerDecade, MostUnknowns / types);
        (StepKernels kernels, double[] ridges, Matrix<double> branching) = Solve(events, edges, execution, progress);
        if (ridges.Any(ridge => ridge > 0) || Offspring.SpectralRadius(branching) >= 1)
        {
            (kernels, ridges, branching) = Solve(events, edges, execution, progress, FineParts);
        }

        string[] shrunk = [.. events.Types.Where((_, type) => ridges[type] > 0)];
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
            IsShrunk = shrunk.Length > 0,
        };

        if (shrunk.Length > 0)
        {
            result.Notes.Add(
                $"G is weakly identified: the Wiener-Hopf equations have no single solution for the kernels from {Words.List(shrunk)}, "
                    + "so a ridge shrinks those towards zero. Events that are few, regular or copies of another type's cause that. "
                    + $"Leave out or group such types, or give more data or a smaller {OptionName.HalfWidth}."
            );
        }

        // A count of pairs within the lag has a Poisson error at least.
        double noise = Math.Sqrt(longest / events.ObservedTime * events.Counts.Max() / events.Counts.Min());
        if (noise > BranchingEstimator.WeakError)
        {
            result.Notes.Add(
                $"G is weakly identified: with lags up to {TimeText.Duration(longest)}, the noise in the entries for the rarest "
                    + $"source is about {Words.Short(noise)}. Give more data or a smaller {OptionName.HalfWidth}."
            );
        }

        return result;
    }

    /// <summary>G on a handful of bins. It is enough to show which way triggering runs, so NPHC takes it as a start.</summary>
    public static Matrix<double> Rough(EventRuns events, double longest, Execution execution) =>
        Solve(events, [0, longest / 64, longest / 16, longest / 4, longest / 2, longest], execution, progress: null).Branching;

    private static (StepKernels Kernels, double[] Ridges, Matrix<double> Branching) Solve(
        EventRuns events,
        double[] edges,
        Execution execution,
        IProgress<WorkProgress>? progress,
        int parts = 1
    )
    {
        var density = new CovarianceDensity(events, LagGrid.Split(edges, parts), execution, progress.Stage("covariance"));
        (StepKernels kernels, double[] ridges) = new WienerHopfSystem(density, parts).Solve(execution, progress.Stage("solving"));
        int types = events.Types.Length;
        return (kernels, ridges, Matrix<double>.Build.Dense(types, types, (target, source) => kernels.Integrals(target, source)[^1]));
    }
}
