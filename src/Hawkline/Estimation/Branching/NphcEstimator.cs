using Hawkline.Empirical;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Events;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>NPHC from end to end: the half-width, the cumulants, their match, and the block bootstrap.</summary>
internal static class NphcEstimator
{
    /// <summary>The skewness is in doubt by the share of the covariance that lies beyond H, within these bounds.</summary>
    private const double LeastDoubt = 0.02,
        MostDoubt = 0.25;

    public static BranchingResult Run(
        IReadOnlyList<EventSeries> episodes,
        string[] types,
        BranchingOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var events = new EventRuns(episodes, types);
        CovarianceReach? reach =
            options.HalfWidth is null || options.Replicates != 0
                ? new CovarianceReach(events, execution, progress.Stage("covariance"))
                : null;
        double halfWidth = options.HalfWidth ?? reach!.HalfWidth;
        HalfWidths.Require(halfWidth, events);
        string[] leftOut = [.. HalfWidths.LeftOut(halfWidth, events)],
            used = [.. types.Where((_, type) => events.Runs.Any(run => run.Counts[type] > 0 && HalfWidths.Fits(halfWidth, run.Length)))];
        if (used.Length == 0)
        {
            throw new InputException($"There are no events left. {leftOut[0]}");
        }

        EventRuns kept = used.Length == types.Length ? events : new EventRuns(episodes, used);
        var blocks = new CumulantBlocks(kept, halfWidth, execution, progress.Stage("cumulants"));
        options = options with { Replicates = options.Replicates ?? (used.Length <= 32 ? 100 : 30) };
        (BranchingResult result, CumulantMatch best) = Fit(
            new IntegratedCumulants(used, halfWidth, blocks.Estimate),
            options,
            (blocks, reach, () => WienerHopfEstimator.Rough(kept, halfWidth, execution)),
            execution,
            progress
        );
        result.Notes.InsertRange(0, leftOut);
        result.Notes.AddRange(NphcWarnings.OfHalfWidth(result, events));
        if (options.Replicates > 0)
        {
            progress.Stage("sensitivity")(0);
            var sensitivity = new NphcSensitivity(result, best, blocks, kept, execution);
            result.Notes.AddRange([.. sensitivity.OfHalfWidth(), .. sensitivity.OfTime(episodes)]);
        }

        return result;
    }

    public static BranchingResult Match(IntegratedCumulants cumulants, Execution execution) =>
        Fit(cumulants, new BranchingOptions { Replicates = 0 }, default, execution, progress: null).Result;

    private static (BranchingResult Result, CumulantMatch Best) Fit(
        IntegratedCumulants cumulants,
        BranchingOptions options,
        (CumulantBlocks? Blocks, CovarianceReach? Reach, Func<Matrix<double>>? Guess) source,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Cumulants values = cumulants.Values;
        progress.Stage("matching")(0);
        var search = new NphcSearch(values, execution, source.Guess);
        CumulantMatch best = search.Best.OrEven(values);
        Cumulants fitted = Cumulants.Of(best.Reach, values.Mean);
        (Offspring Drawn, bool IsEven)[] replicates = source.Blocks is null
            ? []
            : NphcBootstrap.Draw(source.Blocks, best, options.Replicates!.Value, options.Seed, execution, progress.Stage("bootstrap"));
        var result = new BranchingResult(
            options with
            {
                HalfWidth = double.IsFinite(cumulants.HalfWidth) ? cumulants.HalfWidth : null,
            },
            cumulants.Types,
            new Offspring(best.Branching, values.Mean),
            [.. replicates.Select(each => each.Drawn)]
        )
        {
            HalfWidthChosen = source.Blocks is not null && options.HalfWidth is null,
            Converged = best.Converged && (double.IsFinite(cumulants.HalfWidth) || search.IsExact),
            Reach = source.Reach,
            Nphc = new NphcDetail(
                cumulants,
                Misfit(fitted.Covariance, values.Covariance),
                Misfit(fitted.Skewness, values.Skewness),
                source.Blocks?.Count ?? 0,
                best.IsEven,
                replicates.Count(each => each.IsEven)
            ),
        };
        double doubt = Math.Clamp(source.Reach?.Beyond(cumulants.HalfWidth) ?? 0, LeastDoubt, MostDoubt),
            sway = replicates.Length == 0 || best.IsEven ? 0 : Sway(values, best, doubt, execution);
        result.Notes.AddRange(NphcWarnings.OfMatch(result, search, (doubt, sway)));
        return (result, best);
    }

    /// <summary>The most that an entry of G moves when the skewness is off by this share, as cutting the lags at H can make it.</summary>
    private static double Sway(Cumulants values, CumulantMatch best, double doubt, Execution execution)
    {
        var descent = new TrustRegion(values.Types, execution);
        double Moved(double factor) =>
            (
                descent.Descend(values with { Skewness = factor * values.Skewness }, best.Reach, NphcBootstrap.Tolerance).Branching
                - best.Branching
            )
                .Enumerate()
                .Max(Math.Abs);
        return Math.Max(Moved(1 - doubt), Moved(1 + doubt));
    }

    private static double Misfit(Matrix<double> fitted, Matrix<double> seen) => (fitted - seen).FrobeniusNorm() / seen.FrobeniusNorm();
}
