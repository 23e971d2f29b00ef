using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Searches;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>Maximum likelihood for any spec. Each target is searched alone, and then all agree on the decays that they share.</summary>
internal static class GeneralFit
{
    /// <summary>A smaller gain in log-likelihood is rounding, which must not choose between two points.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>The shared decays start from those of this many of the busiest targets, in turn.</summary>
    private const int MostDonors = 3;

    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Func<HawkesModel[]>? fitNested,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var data = new FitData(spec, episodes);
        HawkesModel[] saved = SavedStart.Models(data, options);
        bool searches = (options.Start is null || options.Search != Search.Local) && !spec.Structure.FixedShapes;
        HawkesModel[] nested = fitNested?.Invoke()
            ?? (
                searches && options.Nested is [] && spec.Link is null
                    ? NestedFits.Of(data.Spec, episodes, options, execution, progress)
                    : [.. options.Nested.Take(1)]
            );
        if (spec.Link is not null)
        {
            saved = searches || saved is [] ? [LinearStart(data.Spec, episodes, options, execution, progress), .. saved] : saved;
        }
        else if (options.Start is null && spec.Structure is { ExponentialKernels: true, FixedShapes: false })
        {
            saved = [ExponentialStart(data.Spec, episodes, options, nested, execution), .. saved];
        }

        return UnscoredFit.Of(
            TargetJobs.Run(data, (maps, within, report) => FitTogether(maps, saved, nested, options, within, report), execution, progress),
            options.Data
        );
    }

    /// <summary>
    /// The fit with no link, and with zero for each negative weight that the spec holds. A relu contains it if there are none.
    /// </summary>
    private static HawkesModel LinearStart(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        TermSpec[] terms = [.. spec.Terms.Select(term => term.Weight < 0 ? term with { Weight = 0 } : term)];
        var linear = new ModelSpec(spec) { Link = null, Terms = terms };
        FitOptions plain = options with { Start = null, Nested = [], Penalty = null, Errors = StandardErrors.None };
        return LikelihoodFit.Run(linear, episodes, plain, execution, progress).Model;
    }

    /// <summary>The vector likelihood tries far more starts in the same time, so exponential terms start from its answer.</summary>
    private static HawkesModel ExponentialStart(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        HawkesModel[] nested,
        Execution execution
    )
    {
        ModelSpec plain = spec.With(
            spec.Structure.HasMovingBaseline ? ModelSpec.ConstantBaseline : spec.Baseline,
            PartSpec.Product(spec.Factor?.Members.Where(member => FactorKind.FormOf(member) == FactorForm.LogLinear) ?? []),
            marks: null
        );

        // Where only one part is beyond the vector likelihood, that answer is among the nested fits.
        return nested.FirstOrDefault(model =>
            options.Nested is []
            && model.Intensities[0] is { Impacts: [] } first
            && (first.Factor?.Members.Count, first.Baseline.Kind) == (plain.Factor?.Members.Count, plain.Baseline.Kind)
        ) ?? ExponentialFit.Run(plain, episodes, options with { Errors = StandardErrors.None }, execution, progress: null).Model;
    }

    private static IEnumerable<TargetEstimate> FitTogether(
        ParameterMap[] maps,
        HawkesModel[] models,
        HawkesModel[] nested,
        FitOptions options,
        Execution execution,
        Action<double> report
    )
    {
        double[][][] saved = Array.ConvertAll(models, model => Array.ConvertAll(maps, map => SavedStart.Of(map, model)));
        var problem = new JointProblem<GeneralLikelihood>(
            Array.ConvertAll(maps, map => new GeneralLikelihood(map, 1, execution)),
            execution
        );
        (GeneralLikelihood[] targets, double[][] points, double[] done) = (
            problem.Targets,
            new double[maps.Length][],
            new double[maps.Length]
        );
        execution.For(maps.Length, (at, _) =>
            points[at] = TargetSearch.Run(targets[at], Array.ConvertAll(saved, start => start[at]), options.Search, execution, share =>
            {
                done[at] = share;
                report(done.Average());
            })
        );
        bool isJoint = maps.Length > 1;
        points = isJoint ? Agree(problem, points, saved) : points;

        // Once the shared decays are settled, the parameters that move a jump are searched for again.
        points = WithSharedHeld(targets, execution, at =>
        {
            double[] x = isJoint ? TargetSearch.Polish(targets[at], points[at]).X : points[at];
            maps[at].Sort(x);
            return DegenerateTerms.Widen(targets[at], x);
        });

        // Widening a degenerate term, which an exponential never is, can lower the likelihood below that of a start.
        bool mayHaveFallen = isJoint || !targets[0].HasLinkPass;
        foreach (HawkesModel model in nested.Union(models.Where((_, at) => mayHaveFallen && Gain(targets, points, saved[at]) > LeastGain)))
        {
            points = BetterOf(targets, points, model, execution);
        }

        (Optimum optimum, Evaluation last) = problem.Finish(problem.Join(points));
        points = problem.Split(optimum.X);
        Array.ForEach([.. maps.Zip(points)], each => each.First.Normalise(each.Second));
        return TargetJobs
            .AtMaximum(problem, points, optimum.Converged, options, execution, last)
            .Zip(targets, (estimate, target) => estimate with { HeldKernels = [.. DegenerateTerms.Held(target)] });
    }

    /// <summary>The best points at which the targets agree on the shared decays.</summary>
    private static double[][] Agree(JointProblem<GeneralLikelihood> problem, double[][] own, double[][][] saved)
    {
        int[] busiest = [.. Enumerable.Range(0, own.Length).OrderByDescending(at => problem.Targets[at].Map.Events).Take(MostDonors)];
        IEnumerable<double[]> starts = busiest
            .Select(donor => problem.Join(own, donor))
            .Concat(saved.Select(points => problem.Join(points, busiest[0])))
            .Select(start => problem.Join([.. problem.Targets.Zip(problem.Split(start), GeneralSolver.Feasible)]));
        return problem.Split(new MultiStartSearch(LeastGain).Run(starts, (start, _) => problem.Maximise(start, 0.02)).X);
    }

    /// <summary>These points, or those that a nested model leads to if they are more likely, with the shapes that it holds.</summary>
    private static double[][] BetterOf(GeneralLikelihood[] targets, double[][] points, HawkesModel nested, Execution execution)
    {
        bool[][] held = Array.ConvertAll(targets, target => target.Held.ToArray());
        Array.ForEach(targets, target => Array.Clear(target.Held));
        double[][] others = WithSharedHeld(targets, execution, at =>
            NestedFits.Continue(targets[at], SavedStart.Of(targets[at].Map, nested))
        );
        if (Gain(targets, points, others) > LeastGain)
        {
            return others;
        }

        Array.ForEach([.. targets.Zip(held)], each => each.Second.CopyTo(each.First.Held, 0));
        return points;
    }

    private static double Gain(GeneralLikelihood[] targets, double[][] from, double[][] to) =>
        targets.Select((target, at) => target.Value(to[at]) - target.Value(from[at])).Sum();

    /// <summary>Moves each target alone, while the decays that it shares with others are held.</summary>
    private static double[][] WithSharedHeld(GeneralLikelihood[] targets, Execution execution, Func<int, double[]> move)
    {
        double[][] points = new double[targets.Length][];
        execution.For(targets.Length, (at, _) =>
        {
            (bool[] held, Coordinate[] all) = (targets[at].Held, targets[at].Map.Coordinates);
            int[] shared = [.. Enumerable.Range(0, all.Length).Where(index => targets.Length > 1 && all[index].SharedTerm is not null)];
            Array.ForEach(shared, index => held[index] = true);
            points[at] = move(at);
            Array.ForEach(shared, index => held[index] = false);
        });
        return points;
    }
}
