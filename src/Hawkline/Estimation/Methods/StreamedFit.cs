using System.Text.Json;
using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Streamed;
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
internal sealed class StreamedFit
{
    private readonly StreamedEpisodes _source;
    private readonly FitOptions _options;
    private readonly AlternatingOptions _choices;

    /// <summary>The kernels that the alternating algorithm starts from. Null for none.</summary>
    private readonly HawkesModel? _first;

    /// <summary>Those that the likelihood starts from.</summary>
    private readonly HawkesModel?[] _starts = [null];

    /// <summary>By type.</summary>
    private readonly (AlternatingPath? Path, double LogLikelihood, double LeastSquares)[] _results;

    /// <summary>The time scales come from fits of the same kernels without the factor, on the sample.</summary>
    private StreamedFit(StreamedEpisodes source, FitOptions options, AlternatingOptions choices, Execution execution)
    {
        (_source, _options, _choices, _first) = (source, options, choices, options.Start);
        _results = new (AlternatingPath?, double, double)[source.Data.Types.Length];
        HawkesModel[] saved = [.. SavedStart.Models(source.Data, options).Take(options.Start is null ? 2 : 3)];
        ModelSpec kernels = source.Data.Spec.With(factor: null);
        if (kernels.Terms.Count > 0)
        {
            var search = new FitOptions { Search = options.Search, Errors = StandardErrors.None };
            bool searches = choices.ToMaximum && (options.Start is null || options.Search != Search.Local);
            _first ??= choices.Iterations > 0 ? SquaresFit.Run(kernels, source.Sample, search, execution, progress: null).Model : null;
            _starts = searches ? [ExponentialFit.Run(kernels, source.Sample, search, execution, progress: null).Model, .. saved] : saved;
        }
    }

    /// <summary>Whether every episode is kept, so that the scorer gives the totals.</summary>
    private bool IsWhole => _source.Kept.Count == _source.Steps.Outlines.Count;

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
        var fit = new StreamedFit(source, options, choices, execution);
        return fit.Assemble(TargetJobs.Run(source.Data, (maps, within, report) => [fit.Fit(maps[0], within, report)], execution, progress));
    }

    private TargetEstimate Fit(ParameterMap map, Execution execution, Action<double> report)
    {
        Target target = _source.TargetOf(map);
        var likelihood = new StreamedLikelihood(map, _source.Design, target, execution);
        var alternation = new Alternation(_source.Design, target, _choices, execution);
        HawkesTerm HawkesOf(HawkesModel? model) =>
            likelihood.PointOf(model is null ? map.Start() : SavedStart.Of(map, model, SpreadStart.Of(map))).Hawkes;
        double share = _choices.Iterations == 0 || map.Events == 0 ? 0 : (_choices.ToMaximum ? 0.5 : 1);
        AlternatingPath? path = share > 0 ? alternation.Run(HawkesOf(_first), done => report(share * done)) : null;
        double[] x = path is null ? map.Start() : likelihood.Dense.Compress(path.Last.ToVector());
        var estimate = new TargetEstimate(map, x, path?.Converged ?? true);
        if (_choices.ToMaximum)
        {
            var problem = new JointProblem<StreamedLikelihood>([likelihood], execution);
            var search = new StreamedSearch(likelihood, problem, done => report(share + ((1 - share) * done)));
            IEnumerable<double[]> starts = _starts.Select(model =>
                likelihood.Dense.Compress(alternation.FactorFor(HawkesOf(model)).ToVector())
            );
            Optimum best =
                map.Events == 0
                    ? new Optimum(x, 0, Converged: true, Passes: 0)
                    : search.Run(path is null ? starts : starts.Append(x), _options.Search);
            estimate = TargetJobs.AtMaximum(problem, [best.X], best.Converged, _options, execution).Single();
        }

        _results[map.Target] = (
            path,
            IsWhole ? 0 : likelihood.Value(estimate.X, penalised: false),
            _choices.ToMaximum ? 0 : alternation.LeastSquares(likelihood.PointOf(estimate.X))
        );
        return estimate;
    }

    private UnscoredFit Assemble(TargetEstimate[] estimates)
    {
        (FitData data, AlternatingPath?[] paths) = (_source.Data, Array.ConvertAll(_results, result => result.Path));
        string? unconverged = _choices.ToMaximum
            ? null
            : $"these estimates are those of the last iteration. Raise {OptionName.Iterations}, or add {OptionName.ToMaximum}.";
        UnscoredFit fit = UnscoredFit.Of(estimates, _options.Data, unconverged);
        double logLikelihood = _results.Sum(result => result.LogLikelihood);
        return fit with
        {
            Warnings = [.. fit.Warnings, .. Warnings(_source, _choices)],
            LeastSquares = _choices.ToMaximum ? null : _results.Sum(result => result.LeastSquares),
            Kept = _source.Kept,
            Totals = IsWhole ? null : (Window.Around(data.Episodes), data.Counts.Sum(), logLikelihood, _source.Steps.TiedShare),
            Extra = _choices.Iterations > 0 ? Writer(fit.Model, paths, _choices) : null,
            Detail = new AlternatingDetail([.. estimates.Zip(paths, Iterations)], _source.Steps.Outlines),
        };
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
                    + $"{OptionName.ScoreCommand} gives them for any other.",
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
