using System.Text.Json;
using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Searches;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Methods;

/// <summary>
/// Fits a linear factor of many covariates times a Hawkes term, after Mucciante and Sancetta, "Estimation of an Order Book Dependent Hawkes
/// Process for Large Datasets": by their alternating algorithm, by maximum likelihood, or by one and then the other.
/// </summary>
internal static class StreamedFit
{
    /// <summary>Episodes that come as a list are all kept to be scored. Of a long stream only the last is.</summary>
    public static UnscoredFit Run(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions options,
        AlternatingOptions choices,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        using var source = new StreamedEpisodes(spec, episodes, choices, execution);
        (FitData data, FactorDesign design) = (source.Data, source.Design);
        HawkesModel[] saved = [.. SavedStart.Models(data, options).Take(options.Start is null ? 2 : 3)];
        (HawkesModel? first, HawkesModel? plain) = (options.Start, null);
        (ModelSpec kernels, var search) = (spec.With(factor: null), new FitOptions { Search = options.Search, Errors = StandardErrors.None });
        if (spec.Terms.Count > 0)
        {
            // The time scales come from fits of the same kernels without the factor, on the sample.
            bool searches = choices.ToMaximum && (options.Start is null || options.Search != Search.Local);
            first ??= choices.Iterations > 0 ? SquaresFit.Run(kernels, source.Sample, search, execution, progress: null).Model : null;
            plain = searches ? ExponentialFit.Run(kernels, source.Sample, search, execution, progress: null).Model : null;
        }

        bool isWhole = source.Kept.Count == source.Steps.Outlines.Count;
        (var paths, double[] likelihoods, double[] squares) = (new AlternatingPath?[data.Types.Length], new double[data.Types.Length], new double[data.Types.Length]);
        TargetEstimate[] estimates = TargetJobs.Run(data, (maps, within, report) => [Fit(maps[0], within, report)], execution, progress);
        UnscoredFit fit = UnscoredFit.Of(
            estimates,
            options.Data,
            choices.ToMaximum ? null : $"these estimates are those of the last iteration. Raise {OptionName.Iterations}, or add "
                + $"{OptionName.ToMaximum}."
        );
        return fit with
        {
            Warnings = [.. fit.Warnings, .. Warnings(source, choices)],
            LeastSquares = choices.ToMaximum ? null : squares.Sum(),
            Kept = source.Kept,
            Totals = isWhole ? null : (Window.Around(data.Episodes), data.Counts.Sum(), likelihoods.Sum(), source.Steps.TiedShare),
            Extra = choices.Iterations > 0 ? Writer(fit.Model, paths, choices) : null,
            Detail = new AlternatingDetail([.. estimates.Zip(paths, Iterations)], source.Steps.Outlines),
        };

        TargetEstimate Fit(ParameterMap map, Execution within, Action<double> report)
        {
            Target target = source.TargetOf(map);
            (var likelihood, var alternation) = (new StreamedLikelihood(map, design, target, within), new Alternation(design, target, choices, within));
            HawkesTerm HawkesOf(HawkesModel? model) => likelihood.PointOf(model is null ? map.Start() : SavedStart.Of(map, model, SpreadStart.Of(map))).Hawkes;
            double share = choices.Iterations == 0 || map.Events == 0 ? 0 : (choices.ToMaximum ? 0.5 : 1);
            AlternatingPath? path = paths[map.Target] = share > 0 ? alternation.Run(HawkesOf(first), done => report(share * done)) : null;
            var estimate = new TargetEstimate(map, path is null ? map.Start() : likelihood.Dense.Compress(path.Last.ToVector()), path?.Converged ?? true);
            if (choices.ToMaximum)
            {
                var problem = new JointProblem<StreamedLikelihood>([likelihood], within);
                HawkesModel?[] models = spec.Terms.Count == 0 ? [null] : [.. saved.Prepend(plain).Where(model => model is not null)];
                IEnumerable<double[]> starts = models.Select(model => likelihood.Dense.Compress(alternation.FactorFor(HawkesOf(model)).ToVector()));
                Optimum best = map.Events == 0
                    ? new Optimum(estimate.X, 0, Converged: true, Passes: 0)
                    : new StreamedSearch(likelihood, problem, done => report(share + ((1 - share) * done))).Run(path is null ? starts : starts.Append(estimate.X), options.Search);
                estimate = TargetJobs.AtMaximum(problem, [best.X], best.Converged, options, within).Single();
            }

            likelihoods[map.Target] = isWhole ? 0 : likelihood.Value(estimate.X, penalised: false);
            squares[map.Target] = choices.ToMaximum ? 0 : alternation.LeastSquares(likelihood.PointOf(estimate.X));
            return estimate;
        }
    }

    private static (TypeIntensity, double)[] Iterations(TargetEstimate estimate, AlternatingPath? path)
    {
        var layout = new DenseLayout(estimate.Map, factorFirst: true);
        return [.. (path?.Iterations ?? []).Select(each => (estimate.Map.Build(layout.Compress(each.Point.ToVector())), each.Change))];
    }

    private static IEnumerable<string> Warnings(StreamedEpisodes source, AlternatingOptions choices) =>
        Sentences.Given([
            choices is { ToMaximum: true, IsBounded: true } ? "The bounds shaped only the start: the likelihood's maximum has none." : null,
            source.Kept.Count == source.Steps.Outlines.Count
                ? null
                : $"The estimates and the fit block cover all {Words.Count(source.Steps.Outlines.Count, "episode")}, which were streamed. "
                    + $"Residual tests, ranges and figures are of the last, {source.Kept[^1].Name}. "
                    + "'hawkline score' gives them for any other.",
        ]);

    private static Action<Utf8JsonWriter> Writer(HawkesModel model, AlternatingPath?[] paths, AlternatingOptions choices) =>
        json => json.WriteObject("alternating", () =>
        {
            json.WriteBoolean("toMaximum", choices.ToMaximum);
            json.WriteObjects("types", model.Intensities.Zip(paths), each =>
            {
                json.WriteString("type", each.First.Type);
                json.WriteNumber("iterations", each.Second?.Iterations.Count ?? 0);
                json.WriteList("changes", (each.Second?.Iterations ?? []).Select(iteration => iteration.Change));
                json.WriteNumber("nonzero", each.First.Factor!.ParameterValues.Count(value => value != 0));
                if (!choices.ToMaximum && each.Second?.ChosenBound is { } bound)
                {
                    json.WriteNumber(choices.MaxSum.IsAutomatic ? "maxSum" : "maxCoefficient", bound);
                }
            });
        });
}
