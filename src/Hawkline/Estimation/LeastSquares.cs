using Hawkline.Estimation.Free;
using Hawkline.Estimation.Squares;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation;

/// <summary>Fits a model by exact least squares: the minimum of Σ (∫ λ² − 2 Σ λ) over the observed time.</summary>
public static class LeastSquares
{
    private const string Method = "ls";

    /// <summary>Fits a spec with no factor, whose terms are all exponentials with no delay, or else all of fixed shape.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for the defaults. The fit has no standard errors.</param>
    /// <param name="progress">Told as the search goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The best model found. Its <see cref="HawkesModel.Fit"/> holds the objective.</returns>
    /// <exception cref="InputException">The method does not apply to the spec, or the data does not suit it.</exception>
    public static HawkesModel Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(spec);
        options ??= new FitOptions();
        return Run(spec, episodes, options, Execution.With(options.Threads, cancellationToken), progress).Model;
    }

    internal static FitResult Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        (HawkesModel model, FitFacts facts) = Estimate(spec, episodes, options, execution, progress);
        return FitOutcome.Finish(model, episodes, facts, execution);
    }

    /// <summary>The fit without its scoring.</summary>
    internal static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        bool fixedShapes = spec.Terms.All(term => term.IsFixedShape);
        if (spec.Factor is null && !fixedShapes && !spec.Terms.All(term => term.IsPlainExponential))
        {
            throw SquaresFit.Refusal(
                Method,
                spec,
                "it needs every term to be an exponential with no delay, or every shape to be fixed",
                "--method aslsd or --method mle"
            );
        }

        FreeIntensity[] frees = SquaresFit.Begin(Method, spec, episodes, options);
        FreeIntensity[][] jobs = spec.Terms.Any(term => term.Sharing == DecaySharing.All) ? [frees] : [.. frees.Chunk(1)];
        bool linear = fixedShapes && spec.Marks is null && frees[0].Forms[0] is not CosineBaseline;
        var data = new SquaresData(frees[0].Data, execution) { Tabulates = !fixedShapes && spec.Marks is null };
        TargetSums Sums(FreeIntensity free, Execution threads) =>
            new SquaresPass(data, free.Target, threads).Run(free.Build(free.Start()), decays: false, impacts: false);

        progress?.Report(new WorkProgress("fitting", 0));
        TargetSums? shared = linear && (spec.Cross || spec.Terms.Count == 0) ? Sums(frees[0], execution) : null;
        ScaleScan? scan = fixedShapes ? null : new ScaleScan(data, frees[0], execution);
        (Execution across, Execution within) = execution.SharedAmongTypes(jobs.Length, Episodes.Rows(episodes));
        (var results, int done) = (new SquaresResult[jobs.Length], 0);
        across.For(jobs.Length, (job, _) =>
        {
            results[job] = linear
                ? Solve(frees[job], shared ?? Sums(frees[job], within), within)
                : SquaresSearch.Run(data, jobs[job], scan, options, within);
            progress?.Report(new WorkProgress("fitting", (double)Interlocked.Increment(ref done) / jobs.Length));
        });

        double[][] points = [.. results.SelectMany(result => result.Points)];
        Array.ForEach(frees, free => free.Sort(points[free.Target]));
        (HawkesModel model, FitFacts facts) = FreeOutcome.Of(
            Method,
            frees,
            points,
            [.. results.SelectMany(result => result.Points.Select(_ => result.Converged))],
            options
        );
        return (model, facts with { KnownLeastSquares = results.Sum(result => result.Value) });
    }

    private static SquaresResult Solve(FreeIntensity free, TargetSums sums, Execution execution)
    {
        double[] x = free.Start();
        (double value, bool converged) = SquaresProblem.Solve(free, sums, x, execution.Cancellation);
        return new SquaresResult([x], value, converged);
    }
}
