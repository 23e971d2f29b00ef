using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Searches;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>Maximum likelihood for exponential kernels and a log-linear factor, by Newton's method or by EM.</summary>
internal static class ExponentialFit
{
    /// <summary>From so many types and free decays on, most of the search leaves the factor out.</summary>
    private const int DraftTypes = 4,
        DraftDecays = 16;

    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var data = new FitData(spec, episodes);
        HawkesModel[] saved = SavedStart.Models(data, options);
        if (GainsFromDraft(data, options))
        {
            FitOptions draft = options with { Draft = true, Start = null, Errors = StandardErrors.None };
            options = options with { Nested = [Run(spec.With(factor: null), episodes, draft, execution, progress).Model] };
            saved = [.. saved, .. options.Nested];
        }

        bool em = options.Method == FitMethod.Em;
        TargetEstimate[] estimates =
            !em && CommonLikelihoods.Covers(data)
                ? TargetJobs.Run(data, FitInStep, execution, progress, CommonLikelihoods.Sets(data.Types.Length, execution.Threads))
                : TargetJobs.Run(data, FitBySearch, execution, progress);
        return UnscoredFit.Of(estimates, options.Data);

        IEnumerable<TargetEstimate> FitBySearch(ParameterMap[] maps, Execution within, Action<double> report)
        {
            var samples = new SearchSamples(maps, em, within);
            ExponentialProblem problem = samples.Whole.Problem;
            Optimum optimum = DecaySearch.Run(samples, Array.ConvertAll(saved, model => StartFrom(problem, model)), options, report);
            double[][] points = problem.Split(optimum.X);
            Array.ForEach([.. maps.Zip(points)], each => each.First.Sort(each.Second));
            return TargetJobs.AtMaximum(problem, points, optimum.Converged, options, within);
        }

        // With fixed decays the likelihood is concave, so there is no search.
        IEnumerable<TargetEstimate> FitInStep(ParameterMap[] maps, Execution within, Action<double> report)
        {
            var common = new CommonLikelihoods(maps, within);
            double[][] starts = Array.ConvertAll(common.Problems, problem => StartFrom(problem, saved.FirstOrDefault()));
            return ExponentialSolver
                .MaximiseTogether(common, starts, report)
                .Zip(common.Problems, (end, problem) =>
                    TargetJobs.AtMaximum(problem, problem.Split(end.Optimum.X), end.Optimum.Converged, options, within, end.Last)
                )
                .SelectMany(estimates => estimates);
        }
    }

    /// <summary>A model's point. What it lacks is spread over the gaps between events.</summary>
    public static double[] StartFrom(ExponentialProblem problem, HawkesModel? model) =>
        problem.Join([
            .. problem.Targets.Select(target =>
                model is null ? SpreadStart.Of(target.Map) : SavedStart.Of(target.Map, model, SpreadStart.Of(target.Map))
            ),
        ]);

    /// <summary>
    /// With a factor a pass takes a step at every change of the book, and without one only at the target's events. With many types that
    /// is several times cheaper, and the best time scales are nearly the same.
    /// </summary>
    private static bool GainsFromDraft(FitData data, FitOptions options) =>
        data.Spec.Factor is not null
        && options is { Search: Search.Normal, Nested: [] }
        && data.Types.Length >= DraftTypes
        && data.SlotsOf(0).Count(slot => slot.Spec is { Decay: null, Weight: null, Sharing: DecaySharing.None }) >= DraftDecays;
}
