using Hawkline.Estimation.History;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Intensity;
using Hawkline.Intensity.History;
using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Methods;

/// <summary>
/// Fits a spec with a history factor. Any other parts are fitted first without it, then it is trained with them held, and then they are
/// fitted again with it held.
/// </summary>
internal static class HistoryFit
{
    /// <summary>With fewer events the factor can learn little beyond how the rate changes with the time since the latest row.</summary>
    private const int FewEvents = 2000;

    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Episodes.RequireTime(episodes);
        (string[] types, List<string> notes) = (Episodes.Types(episodes), []);
        int[] counts = Episodes.Counts(episodes, types);
        FitData.RequireEvents(counts.Sum(), episodes);
        string[] columns = BookCovariates.Resolve(spec.Factor!.Columns, episodes, notes.Add);
        LearntEncoding[] encodings = LearntEncoding.Learn(spec.Columns.Concat(columns), episodes);
        EventSeries[] prepared = [.. episodes.Select(episode => LearntEncoding.Apply(encodings, Episodes.WithTypes(episode, types)))];
        var data = new TrainingSet(HistoryDesign.Of(columns, prepared), prepared, execution.Cancellation);

        ModelSpec rest = spec.With(factor: null);
        bool isAlone = rest is { Terms: [], Structure.ConstantBaselines: true };
        UnscoredFit fit = LikelihoodFit.Run(rest, prepared, options with { Errors = StandardErrors.None, Start = null, Nested = [] }, execution, progress);
        if (!isAlone)
        {
            Expose(data, fit.Model, execution);
        }

        NetworkShape shape = spec.Network ?? (spec.Factor.Kind == HistoryFactor.Neural ? NetworkShape.Neural : NetworkShape.LogLinear);
        (HistoryNetwork network, double parameters) = NetworkTraining.Run(data, shape, options.Seed, execution, share =>
            progress?.Report(new WorkProgress("training the history factor", share))
        );
        if (isAlone)
        {
            DivideByRates(network, fit.Model);
        }
        else
        {
            fit = Refit(rest, network, prepared, options with { Start = fit.Model, Nested = [], Search = Search.Local }, execution, progress);
        }

        notes.AddRange(
            counts.Sum() < FewEvents
                ? [$"A history factor needs thousands of events, and there are {Words.Count(counts.Sum())}. The model auto falls back to a smaller one."]
                : []
        );
        return fit with
        {
            Model = new HawkesModel(
                fit.Model.Intensities.Select((intensity, type) => HistoryExpansion.Replace(intensity, new HistoryFactor(network, type))),
                fit.Model.States
            )
            {
                Data = options.Data with { Encodings = encodings },
            },
            Spec = spec,
            Warnings = [.. notes, .. fit.Warnings],
            Parameters = (fit.Parameters.Reached + (int)Math.Round(parameters), fit.Parameters.Unreached),
        };
    }

    /// <summary>Makes the exposures the integrals of the model's intensities, which the factor will multiply.</summary>
    private static void Expose(TrainingSet data, HawkesModel model, Execution execution)
    {
        HistoryNetwork flat = data.Network with { Members = [[new(data.Network.Inputs.Count + 1, data.Network.Knots * data.Network.Outputs.Length)]] };
        EventSeries[] expanded = Array.ConvertAll(data.Episodes, episode => new HistoryExpansion(flat, episode).Series);
        var tracer = new PathTracer(model, expanded, model.States is { } states ? TransitionCounts.States(expanded, states.Column, states.Names) : null);
        data.ClearIntegrals();
        for (int type = 0; type < model.Types.Count; type++)
        {
            (double[][] integrals, int wait) = (tracer.Trace(type, full: false, execution, rows: true).RowIntegrals!, 0);
            foreach ((int episode, EventSeries series) in expanded.Index())
            {
                for (int row = 1; row < series.Rows; row++)
                {
                    if (integrals[episode][row] > 0)
                    {
                        for (; (data[wait].Episode, data[wait].End).CompareTo((episode, series.Times[row])) < 0; wait++) { }

                        data.AddIntegral(wait, (series.Times[row - 1] + series.Times[row]) / 2, type, integrals[episode][row]);
                    }
                }
            }
        }
    }

    /// <summary>With exposures of plain time the network gives whole intensities, of which the constant baselines are a part.</summary>
    private static void DivideByRates(HistoryNetwork network, HawkesModel constant)
    {
        foreach ((int output, (_, int type)) in network.Outputs.Index())
        {
            TypeIntensity intensity = constant.Intensities[type];
            double rate = intensity.Link.Apply(((ConstantBaseline)intensity.Baseline).Rate);
            for (int bin = 0; bin < network.Bins && rate > 0; bin++)
            {
                network.Offsets[bin][output] -= (float)Math.Log(rate);
            }
        }
    }

    private static UnscoredFit Refit(
        ModelSpec rest,
        HistoryNetwork network,
        EventSeries[] episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        int[] types = [.. Enumerable.Range(0, network.Types.Count)];
        var held = new PartSpec(ExpFactor.Definition.Name, Array.ConvertAll(types, HistoryExpansion.ColumnOf))
        {
            HeldCoefficients = types.ToDictionary(type => network.Types[type], type => Array.ConvertAll(types, other => other == type ? 1.0 : 0)),
        };
        EventSeries[] expanded = Array.ConvertAll(episodes, episode => new HistoryExpansion(network, episode).Series);
        return LikelihoodFit.Run(rest.With(held), expanded, options, execution, progress);
    }
}
