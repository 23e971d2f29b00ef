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
        return Run(spec, episodes, options, Machine.With(options.Threads, cancellationToken), progress).Model;
    }

    internal static FitResult Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress = null
    )
    {
        (HawkesModel model, FitFacts facts) = Estimate(spec, episodes, options, machine, progress);
        return FitOutcome.Finish(model, episodes, facts, machine);
    }

    /// <summary>The fit without its scoring.</summary>
    internal static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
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
        TargetSums Sums(FreeIntensity free, Machine threads) =>
            new SquaresPass(free.Data, free.Target, threads).Run(free.Build(free.Start()), decays: false, impacts: false);

        progress?.Report(new WorkProgress("fitting", 0));
        TargetSums? shared = linear && (spec.Cross || spec.Terms.Count == 0) ? Sums(frees[0], machine) : null;
        ScaleScan? scan = fixedShapes ? null : new ScaleScan(frees[0], machine);
        (Machine across, Machine within) = machine.SharedAmongTypes(jobs.Length, Episodes.Rows(episodes));
        (var results, int done) = (new SquaresResult[jobs.Length], 0);
        across.For(jobs.Length, (job, _) =>
        {
            results[job] = linear
                ? Solve(frees[job], shared ?? Sums(frees[job], within), within)
                : Search(jobs[job], scan, options, within);
            progress?.Report(new WorkProgress("fitting", (double)Interlocked.Increment(ref done) / jobs.Length));
        });

        double[][] points = [.. results.SelectMany(result => result.Points)];
        Array.ForEach(frees, free => free.Sort(points[free.Target]));
        (HawkesModel model, FitFacts facts) = SquaresFit.End(
            Method,
            frees,
            points,
            [.. results.SelectMany(result => result.Points.Select(_ => result.Converged))],
            options
        );
        return (model, facts with { KnownLeastSquares = results.Sum(result => result.Value) });
    }

    private static SquaresResult Solve(FreeIntensity free, TargetSums sums, Machine machine)
    {
        double[] x = free.Start();
        (double value, bool converged) = SquaresProblem.Solve(free, sums, x, machine.Cancellation);
        return new SquaresResult([x], value, converged);
    }

    /// <summary>The best of the descents from the saved model and from the scan's starts.</summary>
    private static SquaresResult Search(FreeIntensity[] frees, ScaleScan? scan, FitOptions options, Machine machine)
    {
        List<double[][]> starts = options.Start is { } saved ? [Array.ConvertAll(frees, free => SavedStart.Of(free, saved))] : [];
        int attempts = options.Search switch
        {
            Estimation.Search.Local => 1 - starts.Count,
            Estimation.Search.Normal => 3,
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

        var problem = new SquaresProblem(frees, machine);
        SquaresResult best = starts.Select(problem.Descend).MinBy(result => result.Value)!;
        return scan is null || options.Search == Estimation.Search.Local ? best : Revive(problem, frees, best);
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
