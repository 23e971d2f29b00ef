using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Searches;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>Exact least squares: the minimum of Σ (∫ λ² − 2 Σ λ) over the observed time.</summary>
internal static class SquaresFit
{
    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var data = new FitData(spec, episodes);
        _ = SavedStart.Models(data, options);
        (var first, bool fixedShapes) = (new ParameterMap(data, 0), spec.Structure.FixedShapes);
        var shared = new SquaresData(data, execution) { Tabulates = !fixedShapes && spec.Marks is null };
        TargetSums Sums(ParameterMap map, Execution threads) =>
            new SquaresPass(shared, map.Target, threads).Run(map.Build(map.Start()), decays: false, impacts: false);

        // Where only rates and weights are free, one pass and one quadratic programme solve a target, and one pass may serve all.
        bool isQuadratic = first.Coordinates.All(coordinate => coordinate.IsLinear);
        TargetSums? common = isQuadratic && (spec.Cross || spec.Terms.Count == 0) ? Sums(first, execution) : null;
        (ScaleScan? scan, double[] values) = (fixedShapes ? null : new ScaleScan(shared, first, execution), new double[data.Types.Length]);
        TargetEstimate[] estimates = TargetJobs.Run(data, isQuadratic ? Solve : Descend, execution, progress);
        return UnscoredFit.Of(estimates, options.Data) with { LeastSquares = values.Sum() };

        IEnumerable<TargetEstimate> Solve(ParameterMap[] maps, Execution within, Action<double> report) => Array.ConvertAll(maps, map =>
            {
                double[] x = map.Start();
                (values[map.Target], bool converged) = SquaresObjective.Solve(map, common ?? Sums(map, within), x, within.Cancellation);
                return new TargetEstimate(map, x, converged);
            });

        IEnumerable<TargetEstimate> Descend(ParameterMap[] maps, Execution within, Action<double> report)
        {
            SquaresObjective[] targets = Array.ConvertAll(maps, map => new SquaresObjective(
                map,
                new(shared, map.Target, within),
                within.Cancellation
            ));
            var solver = new SquaresSolver(new(targets, within with { Threads = 1 }));
            Optimum optimum = SquaresSearch.Run(solver, maps, scan, options);
            values[maps[0].Target] = solver.LeastSquares(optimum);
            return maps.Zip(solver.Split(optimum.X), (map, x) =>
            {
                map.Sort(x);
                return new TargetEstimate(map, x, optimum.Converged);
            });
        }
    }
}
