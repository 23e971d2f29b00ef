using Hawkline.Estimation.History;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Events.Symmetry;
using Hawkline.Intensity.History;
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
    /// <summary>With fewer events the factor learns little beyond how the rate changes with the time since the latest row.</summary>
    public const int FewEvents = 1000;

    /// <summary>The spec without its history factor.</summary>
    /// <exception cref="InputException">It has two.</exception>
    public static ModelSpec Rest(ModelSpec spec) =>
        spec.Factor!.Members.Count(HistoryFactor.IsOne) == 1
            ? spec.With(PartSpec.Product(spec.Factor.Members.Where(member => !HistoryFactor.IsOne(member))))
            : throw new InputException($"The model {Words.Quote(spec.ToString())} has two history factors. Name all the columns in one.");

    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Episodes.RequireTime(episodes);
        (string[] types, PartSpec own) = (Episodes.Types(episodes), spec.Factor!.Members.First(HistoryFactor.IsOne));
        int events = Episodes.Counts(episodes, types).Sum();
        FitData.RequireEvents(events, episodes);
        List<string> notes = events < FewEvents && spec.Network is null ? [TooFew(events)] : [];
        string[] columns = BookCovariates.Resolve(own.Columns, episodes, notes.Add);
        EventSeries[] typed = [.. episodes.Select(episode => Episodes.WithTypes(episode, types))];
        string[] kinds = HistoryDesign.HasKinds(typed) ? [HistoryInputs.BookKinds] : [];
        Mirror? mirror = spec.Mirror ? new Mirror(typed, [.. spec.Columns.Except(own.Columns), .. columns, .. kinds]) : null;
        EventSeries[] all = mirror?.WithImages(typed) ?? typed;
        LearntEncoding[] encodings = LearntEncoding.Learn(spec.Columns.Concat(columns), all);
        all = Array.ConvertAll(all, episode => LearntEncoding.Apply(encodings, episode));
        HistoryNetwork blank = HistoryDesign.Of(columns, kinds.Length > 0, all);
        var data = new TrainingSet(blank, all[..typed.Length], mirror is null ? null : new(blank, mirror), execution.Cancellation);

        UnscoredFit Fit(ModelSpec rest, EventSeries[] on, FitOptions how) =>
            ConstrainedFit.Applies(rest)
                ? ConstrainedFit.Run(rest, on, how, execution, progress)
                : LikelihoodFit.Run(rest, on, how, execution, progress);
        UnscoredFit fit = Fit(Rest(spec), typed, options with { Errors = StandardErrors.None, Nested = [] });
        KernelExposure.Set(data, fit.Model, execution);
        NetworkShape shape = spec.Network ?? (own.Kind == HistoryFactor.Neural ? NetworkShape.Neural : NetworkShape.LogLinear);
        (HistoryNetwork network, double parameters) = NetworkTraining.Run(data, shape, options.Seed, execution, share =>
            progress?.Report(new WorkProgress("training the history factor", share))
        );
        bool isAlone = KernelExposure.IsConstant(fit.Model);
        if (isAlone)
        {
            double[] rates = [.. fit.Model.Intensities.Select(each => each.Link.Apply(((ConstantBaseline)each.Baseline).Rate))];
            DivideByRates(network, rates);
            network = shape.HasRenewal ? RenewalFit.Correct(network, rates, data, execution.Cancellation) : network;
        }
        else
        {
            (PartSpec held, EventSeries[] expanded) = Expand(network, data.Episodes, mirror);
            ModelSpec rest = fit.Spec.With(PartSpec.Product([.. fit.Spec.Factor?.Members ?? [], held]));
            fit = Fit(rest, expanded, options with { Start = fit.Model, Nested = [], Search = Search.Local });
        }

        IEnumerable<TypeIntensity> intensities = fit.Model.Intensities.Select(
            (each, type) => HistoryExpansion.Replace(each, isAlone ? null : each.Factor!.Members[^1], new HistoryFactor(network, type))
        );
        return fit with
        {
            Model = new HawkesModel(intensities, fit.Model.States) { Data = options.Data with { Encodings = encodings } },
            Spec = new ModelSpec(spec) { Penalty = fit.Spec.Penalty },
            Warnings = [.. notes, .. fit.Warnings],
            Parameters = (fit.Parameters.Reached + (int)Math.Round(parameters), fit.Parameters.Unreached),
            Penalty = fit.Penalty is null ? null : fit.Penalty with { EffectiveParameters = fit.Penalty.EffectiveParameters + parameters },
        };
    }

    private static string TooFew(int events) =>
        $"A history factor needs thousands of events, and there are {Words.Count(events)}. Try {OptionName.Model.With(ModelSpec.Auto)}.";

    /// <summary>With exposures of plain time the network gives whole intensities, of which the constant baselines are a part.</summary>
    private static void DivideByRates(HistoryNetwork network, double[] rates)
    {
        foreach ((int output, (_, int type)) in network.Outputs.Index())
        {
            for (int bin = 0; bin < network.Bins && rates[type] > 0; bin++)
            {
                network.Offsets[bin][output] -= (float)Math.Log(rates[type]);
            }
        }
    }

    /// <summary>The episodes cut at the bins' edges, and the held exp factor that is the network on them.</summary>
    private static (PartSpec Held, EventSeries[] Episodes) Expand(HistoryNetwork network, EventSeries[] episodes, Mirror? mirror)
    {
        // Under the symmetry, the columns' names must say which change places.
        string NameOf(string type, int index) =>
            network.Types.ToList().IndexOf(mirror?.Opposite(type) ?? type) is int other && other != index
                ? $"{HistoryExpansion.ColumnOf(Math.Min(index, other))} {(index < other ? "bid" : "ask")}"
                : $"{HistoryExpansion.ColumnOf(index)} unsigned";
        string[] names = [.. network.Types.Select(NameOf)];
        var held = new PartSpec(ExpFactor.Definition.Name, names)
        {
            HeldCoefficients = network
                .Types.Zip(names)
                .ToDictionary(each => each.First, each => Array.ConvertAll(names, name => name == each.Second ? 1.0 : 0)),
        };
        return (held, Array.ConvertAll(episodes, episode => new HistoryExpansion(network, episode, names).Series));
    }
}
