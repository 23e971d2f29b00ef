using Hawkline.Empirical;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>The ways in which an NPHC matrix can mislead.</summary>
internal static class NphcWarnings
{
    private const double WeakError = BranchingEstimator.WeakError,
        PoorMatch = 0.25,
        MuchCovariance = 0.2,
        FewDraws = 0.05;

    public const int FewBlocks = 20;

    public static IEnumerable<string> OfMatch(BranchingResult result, NphcSearch search, (double Doubt, double Sway) cut)
    {
        NphcDetail detail = result.Nphc!;
        if (detail.CovarianceOnly)
        {
            yield return $"G is weakly identified: the best match of the cumulants has a spectral radius of "
                + $"{Words.Short(search.Best.Radius)}, which reaches 1, so the skewness cannot tell which way triggering runs. "
                + "The matrix shown matches the covariance alone, "
                + "and shares each pair's triggering evenly between the two ways. Its standard errors take that as given. "
                + $"Give more data, or use {OptionName.BranchingMethod.With("wiener-hopf")}, which sees which event came first.";
            yield break;
        }

        foreach (string warning in OfIdentification(result, search, cut))
        {
            yield return warning;
        }

        if (detail.UnstableDraws > FewDraws * result.Replicates.Length)
        {
            yield return $"No stable matrix matched {Words.Count(detail.UnstableDraws)} of the bootstrap's "
                + $"{Words.Count(result.Replicates.Length)} draws, so only their covariance was matched. "
                + "The standard errors understate the doubt.";
        }

        if (Math.Max(detail.CovarianceMisfit, detail.SkewnessMisfit) > PoorMatch)
        {
            yield return $"The best matrix misses the covariance by {Words.Percent(detail.CovarianceMisfit, 0)} and the skewness by "
                + $"{Words.Percent(detail.SkewnessMisfit, 0)}. "
                + "Either those are mostly noise, or the bursts are unlike those of a Hawkes process.";
        }
    }

    public static IEnumerable<string> OfHalfWidth(BranchingResult result, EventRuns events)
    {
        double halfWidth = result.HalfWidth!.Value;
        if (result.Reach?.Beyond(halfWidth) is > MuchCovariance and double share)
        {
            yield return $"The covariance reaches at least {TimeText.Duration(result.Reach.Lag)}, and "
                + $"{Words.Percent(share, 0)} of it lies beyond "
                + $"the half-width of {TimeText.Duration(halfWidth)}, so G leaves out slower triggering."
                + (result.HalfWidthChosen ? " A larger half-width would add more noise than it finds." : "");
        }

        if (result.StandardErrors is not null && events.ObservedTime < FewBlocks * CumulantBlocks.HalfWidthsInBlock * halfWidth)
        {
            yield return $"The data is only {Words.Fixed(events.ObservedTime / halfWidth, 0)} half-widths long. The bootstrap has few "
                + "blocks to draw from, so the standard errors are rough, and may be too small.";
        }
    }

    /// <summary>The first sign, if any, that the cumulants do not settle G.</summary>
    private static IEnumerable<string> OfIdentification(BranchingResult result, NphcSearch search, (double Doubt, double Sway) cut)
    {
        (int Target, int Source, double Error)[] weak =
        [
            .. (result.StandardErrors ?? [])
                .SelectMany((row, target) => row.Select((error, source) => (target, source, error)))
                .Where(entry => !(entry.error <= WeakError)),
        ];
        if (weak.Length > 0)
        {
            (int target, int source, double error) = weak.MaxBy(entry => entry.Error);
            yield return $"G is weakly identified: the standard error is above {Words.Exact(WeakError)} for {Words.Count(weak.Length)} of "
                + $"its {Words.Count(result.Types.Count * result.Types.Count)} entries, and is {Words.Short(error)} for "
                + $"{result.Types[source]} -> {result.Types[target]}. Give more data{ShorterHalfWidth(result)}, "
                + $"or use {OptionName.BranchingMethod.With("wiener-hopf")}, which also sees which event came first.";
        }
        else if (cut.Sway > 2 * WeakError)
        {
            yield return $"G is weakly identified: an error of {Words.Percent(cut.Doubt, 0)} in the skewness, which cutting "
                + $"the lags at the half-width can cause, would move an entry by {Words.Short(cut.Sway)}. "
                + "The standard errors do not show that. See how G moves with the half-width, and check with "
                + $"{OptionName.BranchingMethod.With("wiener-hopf")}.";
        }
        else if (Rival(result, search.Best, search.All) is { } distance)
        {
            yield return $"G is weakly identified: a matrix that differs by {Words.Short(distance)} in one entry matches the cumulants "
                + $"about as well, and the standard errors do not show that. Check with {OptionName.BranchingMethod.With("wiener-hopf")}.";
        }
        else if (AgainstOrder(result, search) is var (target, source))
        {
            string Pair(Matrix<double> matrix) => $"{Words.Fixed(matrix[target, source], 2)} and {Words.Fixed(matrix[source, target], 2)}";
            yield return $"G is weakly identified: the skewness gives {result.Types[source]} -> {result.Types[target]} and its reverse "
                + $"{Pair(search.Best.Branching)}, but the order of the events suggests {Pair(search.Guess!)}. "
                + $"The standard errors do not show that. Use {OptionName.BranchingMethod.With("wiener-hopf")}, which sees which event "
                + "came first.";
        }
    }

    /// <summary>
    /// The pair whose triggering the rough Wiener-Hopf matrix divides most differently between the two ways, if the standard errors do not
    /// cover it. The covariance fixes the pair's total, so that division is what rests on the skewness.
    /// </summary>
    private static (int Target, int Source)? AgainstOrder(BranchingResult result, NphcSearch search)
    {
        if (search.Guess is not { } guess)
        {
            return null;
        }

        Matrix<double> gap = guess - search.Best.Branching;
        return ((gap - gap.Transpose()) / 2)
            .EnumerateIndexed(Zeros.Include)
            .Where(entry => IsBeyondErrors(result, entry))
            .OrderByDescending(entry => entry.Item3)
            .Select(entry => ((int, int)?)(entry.Item1, entry.Item2))
            .FirstOrDefault();
    }

    private static bool IsBeyondErrors(BranchingResult result, (int Target, int Source, double Size) move) =>
        move.Size > Math.Max(2 * WeakError, 3 * (result.StandardErrors?[move.Target][move.Source] ?? 0));

    /// <summary>A half-width below the automatic one would shrink the standard errors, but only by trading them for bias.</summary>
    private static string ShorterHalfWidth(BranchingResult result) =>
        result.Reach?.HalfWidth is { } automatic && result.HalfWidth > 1.5 * automatic
            ? $" or a {OptionName.HalfWidth} near {TimeText.Duration(automatic)}"
            : "";

    /// <summary>How far away the farthest stable minimum with a like loss lies, if the standard errors do not cover it.</summary>
    private static double? Rival(BranchingResult result, CumulantMatch best, IReadOnlyList<CumulantMatch> all) =>
        all.Where(match => match.Loss < 2 * best.Loss && match.IsStable)
            .SelectMany(match => (match.Branching - best.Branching).PointwiseAbs().EnumerateIndexed(Zeros.Include))
            .Where(entry => IsBeyondErrors(result, entry))
            .Max(entry => (double?)entry.Item3);
}
