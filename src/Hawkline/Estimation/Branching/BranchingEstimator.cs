using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Branching;

/// <summary>Estimates which events trigger which, with no model to specify.</summary>
public static class BranchingEstimator
{
    /// <summary>With a standard error above this, an entry is not known to within 0.1.</summary>
    internal const double WeakError = 0.05;

    /// <summary>Above this share of tied events, how a method treats them matters.</summary>
    private const double ManyTies = 0.05;

    internal const int FewEvents = 50;

    private static readonly int MostTypes = (int)Math.Sqrt(Limits.Parameters);

    /// <summary>Estimates the branching matrix in the episodes' windows. Types with no events are left out, with a warning.</summary>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for NPHC with a half-width chosen from the data, and standard errors.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">
    /// The windows hold no events, the half-width is too large for them, or the method finds no finite and usable matrix.
    /// </exception>
    public static BranchingResult Estimate(
        IReadOnlyList<EventSeries> episodes,
        BranchingOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new BranchingOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        Episodes.RequireTime(episodes);
        Execution execution = Execution.With(options.Threads, cancellationToken);
        string[] all = Episodes.Types(episodes);
        int[] counts = Episodes.Counts(episodes, all);
        string[] types = [.. all.Where((_, type) => counts[type] > 0)];
        string inputs = Words.List(episodes.Select(episode => episode.Name), 3);
        if (types.Length == 0 || types.Length > MostTypes)
        {
            throw new InputException(
                types.Length == 0
                    ? $"{inputs}: there are no events in the window {Window.Around(episodes)}. "
                        + $"Check {OptionName.From} and {OptionName.To}, and the scheme or the column of types."
                    : $"{inputs}: there are {Words.Count(types.Length)} types, and a branching matrix can have at most "
                        + $"{Words.Count(MostTypes)}. Group them, or name the right column with {OptionName.TypeColumn}."
            );
        }

        BranchingResult result = options.Method switch
        {
            BranchingMethod.Nphc => NphcEstimator.Run(episodes, types, options, execution, progress),
            BranchingMethod.WienerHopf => WienerHopfEstimator.Run(new EventRuns(episodes, types), options, execution, progress),
            _ => Adm4Estimator.Run(episodes, types, options, execution, progress),
        };
        Breakdown.Require(result, episodes);
        if (all.Except(result.Types).Any())
        {
            result.Notes.Insert(0, $"Left out, since they have no events in the window: the types {Words.List(all.Except(result.Types))}.");
        }

        if (all.Where((_, type) => counts[type] is > 0 and < FewEvents).ToList() is { Count: > 0 } rare)
        {
            result.Notes.Add(
                $"There are fewer than {Words.Count(FewEvents)} events of {Words.List(rare)}, so their rows and columns are mostly noise. "
                    + "Give more data, or use a scheme with fewer types."
            );
        }

        if (options.Method == BranchingMethod.Nphc && TiedEvents.Share(episodes) is > ManyTies and double tied)
        {
            result.Notes.Add(
                $"{Words.Percent(tied, 0)} of the events share a timestamp, and NPHC counts those as triggering each other. "
                    + $"If they are parts of one order, use {OptionName.Ties.With("last")}. Wiener-Hopf and ADM4 keep them apart."
            );
        }

        return Reviewed(result);
    }

    /// <summary>The NPHC matrix that best matches some cumulants. It has no standard errors, which need the events.</summary>
    /// <param name="cumulants">Estimated or exact.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">A type has no events.</exception>
    public static BranchingResult Match(IntegratedCumulants cumulants, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(cumulants);
        return cumulants.MeanIntensity.All(rate => rate > 0)
            ? Reviewed(NphcEstimator.Match(cumulants, Execution.With(1, cancellationToken)))
            : throw new ArgumentException("Every type needs events. Estimate leaves out those that have none.", nameof(cumulants));
    }

    /// <summary>Adds the warnings that all methods share.</summary>
    private static BranchingResult Reviewed(BranchingResult result)
    {
        if (!result.Converged)
        {
            result.Notes.Add("The fit did not converge. The matrix is the best that it reached.");
        }

        string radius = Words.Fixed(result.SpectralRadius, 3);
        if (result.SpectralRadius >= 1)
        {
            result.Notes.Add(
                $"The spectral radius is {radius}, which reaches 1. No stationary process has this matrix, so descendants, baselines and "
                    + "ancestor fractions mean nothing. "
                    + (
                        Breakdown.IsInhibition(result.Offspring.Branching)
                            ? "It comes from negative entries, as regular events or noise can give: try a shorter lag or more data."
                            : "Rates that drift can cause it: try a shorter lag or a shorter window."
                    )
            );
        }
        else if (result.Types.Where((_, type) => result.Baseline[type] < 0).ToList() is { Count: > 0 } negative)
        {
            result.Notes.Add(
                $"The baseline is below zero for {Words.List(negative)}: the matrix explains more of those events than there are. "
                    + "Read their exogenous shares as too small to measure."
            );
        }

        return result;
    }
}
