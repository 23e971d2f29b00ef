using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Selection;

/// <summary>
/// Fits specs to the same events, from the smallest up. Each starts from the fits of those that it contains, which saves most of
/// its search, and since a climb never descends, it cannot end below them.
/// </summary>
internal static class Contest
{
    /// <summary>A spec that cannot be fitted is set aside with its reason.</summary>
    /// <exception cref="InputException">None can be.</exception>
    public static Ranking Run(
        IReadOnlyList<ModelSpec> specs,
        Samples samples,
        Fitter fitter,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        int[][] nested = Nesting.Among(specs);
        var contenders = new Contender?[specs.Count];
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
                        .Where(inner => !nested[spec].Any(between => contenders[between] is not null && nested[between].Contains(inner)))
                        .Select(inner => contenders[inner]?.Model)
                        .OfType<HawkesModel>()
                        .OrderByDescending(model => model.Fit!.LogLikelihood),
                ];
                var share = new Share(done, spec, progress);
                try
                {
                    FitOptions own = options with { Start = starts.FirstOrDefault(), Nested = starts };
                    contenders[spec] = Enter(specs[spec], fitter(specs[spec], samples.Training, own, within, share), samples, within);
                }
                catch (Exception fault) when (fault is not OperationCanceledException)
                {
                    faults[spec] = fault;
                }

                share.Report(new WorkProgress("done", 1));
            });
            left.RemoveAll(ready.Contains);
        }

        if (Array.TrueForAll(contenders, contender => contender is null))
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(faults[0]!);
        }

        return new Ranking(
            samples,
            contenders.OfType<Contender>(),
            [.. specs.Zip(faults).Where(pair => pair.Second is not null).Select(pair => (pair.First.ToString(), pair.Second!.Message))]
        );
    }

    private static Contender Enter(ModelSpec spec, FitResult fit, Samples samples, Execution execution) =>
        new(
            spec,
            fit.Model,
            [.. fit.Score.Types.Select(type => type.Check)],
            samples.Test.Length == 0 ? null : TestScore.Of(Scorer.Score(fit.Model, samples.Test, full: true, execution))
        );

    /// <summary>Turns one fit's progress into that of the whole contest.</summary>
    private sealed class Share(double[] done, int spec, IProgress<WorkProgress>? whole) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            done[spec] = Math.Max(done[spec], value.Fraction);
            whole?.Report(new WorkProgress("comparing", done.Average()));
        }
    }
}
