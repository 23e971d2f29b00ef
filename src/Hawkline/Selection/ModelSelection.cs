using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>
/// Fits specs to the same events, and ranks them. Each starts from the fits of those that it contains, which saves most of its search,
/// and keeps its likelihood from ending below theirs.
/// </summary>
public static class ModelSelection
{
    /// <summary>The 43 specifications of Sfendourakis and Muni Toke, section 3.3.</summary>
    public static IReadOnlyList<ModelSpec> Sfendourakis => [.. SpecSets.Sfendourakis.Select(ModelSpec.Parse)];

    /// <summary>The seven models of Mucciante and Sancetta, section 5.3.</summary>
    public static IReadOnlyList<ModelSpec> Mucciante => [.. SpecSets.Mucciante.Select(ModelSpec.Parse)];

    /// <summary>Fits and ranks the specs. One that cannot be fitted is listed in <see cref="Ranking.Failures"/>.</summary>
    /// <param name="specs">The candidates. With none, each family that the data's columns allow, with like numbers of terms.</param>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for maximum likelihood, ranked by AIC.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">No spec can be fitted, or one of the two samples has no events.</exception>
    public static Ranking Compare(
        IEnumerable<ModelSpec> specs,
        IReadOnlyList<EventSeries> episodes,
        SelectionOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(specs);
        options ??= new SelectionOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        Samples samples =
            options.TestFrom is { } time ? Samples.At(episodes, time)
            : options.TestLast is { } count ? Samples.Last(episodes, count)
            : Samples.Whole(episodes);
        string? states = options.BenchmarkStates;
        samples = states is null ? samples : BenchmarkComparison.Prepare(samples, states).Samples;
        ModelSpec[] all = specs.DistinctBy(spec => spec.ToString()).ToArray() is [_, ..] given ? given : SpecSets.Default(episodes);
        string[] byLikelihood = [.. all.Where(spec => MethodFor(spec, options.Fit) != options.Fit.Method).Select(spec => spec.ToString())];
        Execution execution = Execution.With(options.Fit.Threads, cancellationToken);

        Ranking ranking = Run(all, samples, options.Fit, execution, progress);
        ranking.Inputs = episodes;
        ranking.Benchmark = states is null ? null : BenchmarkComparison.Run(ranking, states, options.Fit, execution, progress);
        if (byLikelihood.Length > 0)
        {
            OptionName method = OptionName.Method.With(options.Fit.MethodName);
            ranking.Notes = [$"{method} does not apply to {Words.List(byLikelihood, 6)}, so mle takes its place there."];
        }

        return ranking;
    }

    /// <summary>Fits from the smallest spec up. One that cannot be fitted is set aside with its reason.</summary>
    /// <exception cref="InputException">None can be.</exception>
    internal static Ranking Run(
        IReadOnlyList<ModelSpec> specs,
        Samples samples,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        int[][] nested = Nesting.Among(specs);
        var candidates = new Candidate?[specs.Count];
        var faults = new Exception?[specs.Count];
        double[] done = new double[specs.Count];
        for (List<int> left = [.. Enumerable.Range(0, specs.Count)]; left.Count > 0;)
        {
            int[] ready = [.. left.Where(spec => !nested[spec].Any(left.Contains))];
            (Execution across, Execution within) = execution.SharedAmongTypes(ready.Length, Episodes.Rows(samples.Training));
            across.For(ready.Length, (at, _) =>
            {
                int spec = ready[at];
                HawkesModel[] starts =
                [
                    .. nested[spec]
                        .Where(inner => !nested[spec].Any(between => candidates[between] is not null && nested[between].Contains(inner)))
                        .Select(inner => candidates[inner]?.Model)
                        .OfType<HawkesModel>()
                        .OrderByDescending(model => model.Fit!.LogLikelihood),
                ];
                var share = new ProgressShare(done, spec, progress);
                try
                {
                    FitMethod method = MethodFor(specs[spec], options);
                    FitOptions own = options with { Method = method, Start = starts.FirstOrDefault(), Nested = starts };
                    FitResult fit = Estimator.Run(specs[spec], samples.Training, own, within, share);
                    candidates[spec] = Scored(specs[spec], fit, samples, within);
                }
                catch (Exception fault) when (fault is not OperationCanceledException)
                {
                    faults[spec] = fault;
                }

                share.Report(new WorkProgress("done", 1));
            });
            left.RemoveAll(ready.Contains);
        }

        if (Array.TrueForAll(candidates, candidate => candidate is null))
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(faults[0]!);
        }

        return new Ranking(
            samples,
            candidates.OfType<Candidate>(),
            [.. specs.Zip(faults).Where(pair => pair.Second is not null).Select(pair => (pair.First.ToString(), pair.Second!.Message))]
        );
    }

    /// <summary>Alternation needs a factor to alternate with, so the models that it is set against are fitted by likelihood.</summary>
    private static FitMethod MethodFor(ModelSpec spec, FitOptions options) =>
        options.Method == FitMethod.Alternating && !spec.Structure.Supports(Capability.Streaming) ? FitMethod.Mle : options.Method;

    private static Candidate Scored(ModelSpec spec, FitResult fit, Samples samples, Execution execution) =>
        new(
            spec,
            fit.Model,
            [.. fit.Score.Types.Select(type => type.Check)],
            samples.Test.Length == 0 ? null : TestScore.Of(Scorer.Score(fit.Model, samples.Test, full: true, execution))
        );

    /// <summary>Turns one fit's progress into that of the whole comparison.</summary>
    private sealed class ProgressShare(double[] done, int spec, IProgress<WorkProgress>? whole) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            done[spec] = Math.Max(done[spec], value.Fraction);
            whole?.Report(new WorkProgress("comparing", done.Average()));
        }
    }
}
