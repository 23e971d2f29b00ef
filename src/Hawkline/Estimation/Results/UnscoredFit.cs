using System.Text.Json;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Symmetry;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.Results;

/// <summary>One target's fitted coordinates.</summary>
internal sealed record TargetEstimate(ParameterMap Map, double[] X, bool Converged, ParameterErrors? Errors = null)
{
    /// <summary>The kernels whose shapes the fit held, since they were degenerate.</summary>
    public IReadOnlyList<string> HeldKernels { get; init; } = [];

    /// <summary>Its coordinates at each strength, where a penalty has several.</summary>
    public double[][] Path { get; init; } = [];

    /// <summary>That of its joint problem, on the first target alone.</summary>
    public PenaltySummary? Penalty { get; init; }
}

/// <summary>
/// The model of some estimates, and what their method knows about it that the scorer does not. It holds none of the fit's arrays, so
/// that they can be collected before the scorer makes its own.
/// </summary>
/// <param name="Model">With no fit block and no standard errors yet.</param>
/// <param name="Spec">What was fitted.</param>
/// <param name="Converged">Whether every target did.</param>
/// <param name="Warnings">Those about the data and the estimates.</param>
internal sealed record UnscoredFit(HawkesModel Model, ModelSpec Spec, bool Converged, IReadOnlyList<string> Warnings)
{
    /// <summary>The free parameters that the data reaches, and those that it does not.</summary>
    public required (int Reached, int Unreached) Parameters { get; init; }

    /// <summary>For each target. Null if the method or the caller wants none.</summary>
    public ParameterErrors[]? Errors { get; init; }

    /// <summary>The objective, where that was least squares.</summary>
    public double? LeastSquares { get; init; }

    /// <summary>Of streamed episodes, those that are kept to be scored.</summary>
    public IReadOnlyList<EventSeries>? Kept { get; init; }

    /// <summary>The totals over all the episodes, where only the last is kept.</summary>
    public (Window Window, int Events, double LogLikelihood, double TiedShare)? Totals { get; init; }

    /// <summary>Writes the method's own member of the fit block.</summary>
    public Action<Utf8JsonWriter>? Extra { get; init; }

    public IFitDetail? Detail { get; init; }

    public PenaltySummary? Penalty { get; init; }

    /// <summary>The model at each strength, where a penalty has several.</summary>
    public HawkesModel[] Path { get; init; } = [];

    /// <param name="targets">In the order of the types. Of a mirror pair, only the first.</param>
    /// <param name="settings">How the data was read.</param>
    /// <param name="unconverged">
    /// What to say of a fit that did not converge, after the types. Null for a maximum that was not reached.
    /// </param>
    public static UnscoredFit Of(TargetEstimate[] targets, DataSettings settings, string? unconverged = null)
    {
        (FitData data, List<string> unseen) = (targets[0].Map.Data, []);
        StateProcess? states = data.States is null ? null : Transitions(data, unseen);
        HawkesModel ModelOf(IEnumerable<TypeIntensity> intensities) =>
            new(intensities, states) { Data = settings with { Encodings = data.Encodings } };
        (TypeIntensity Intensity, ParameterErrors? Errors)[] types = ByType(targets, target => target.X);
        PenaltySummary[] penalties = [.. targets.Select(target => target.Penalty).OfType<PenaltySummary>()];
        int all = Count(targets, _ => true),
            reached = Count([.. targets.Where(target => target.Map.Events > 0)], coordinate => !coordinate.IsUnreached);
        return new(
            ModelOf(types.Select(type => type.Intensity)),
            data.Spec,
            Array.TrueForAll(targets, target => target.Converged),
            [.. FitWarnings.Of(targets, all, unseen, unconverged)]
        )
        {
            Parameters = (reached, all - reached),
            Errors = targets[0].Errors is null ? null : Array.ConvertAll(types, type => type.Errors!),
            Penalty = penalties is [] ? null : penalties[0] with { EffectiveParameters = penalties.Sum(each => each.EffectiveParameters) },
            Path = [.. targets[0].Path.Select((_, at) => ModelOf(ByType(targets, each => each.Path[at]).Select(type => type.Intensity)))],
        };
    }

    /// <summary>Every type's intensity and errors. The second type of a mirror pair has the image of the first's.</summary>
    private static (TypeIntensity Intensity, ParameterErrors? Errors)[] ByType(TargetEstimate[] targets, Func<TargetEstimate, double[]> x)
    {
        FitData data = targets[0].Map.Data;
        var all = new (TypeIntensity, ParameterErrors?)[data.Types.Length];
        foreach (TargetEstimate target in targets)
        {
            TypeIntensity own = target.Map.BuildForFile(x(target));
            all[target.Map.Target] = (own, target.Errors);
            if (data.Spec.Images?.Opposite(own.Type) is { } opposite && opposite != own.Type)
            {
                PartImage[] parts = SharedCoordinates.Images(target.Map, own);
                all[Array.IndexOf(data.Types, opposite)] = (
                    TypeIntensity.Of(opposite, Array.ConvertAll(parts, image => image.Part)),
                    target.Errors?.Rearranged(parts.Select(image => (image.From, image.Parameters)))
                );
            }
        }

        return all;
    }

    /// <summary>A decay that the targets share counts once, as do coordinates that a symmetry makes equal.</summary>
    private static int Count(TargetEstimate[] targets, Func<Coordinate, bool> counts)
    {
        static IEnumerable<Coordinate> Distinct(ParameterMap map) =>
            SharedCoordinates.Of(map) is { } ties ? map.Coordinates.Where((_, index) => ties[index] == index) : map.Coordinates;
        Coordinate[] free = [.. targets.SelectMany(target => Distinct(target.Map)).Where(each => !each.IsReference && counts(each))];
        return free.Count(each => each.SharedTerm is null)
            + free.Select(each => each.SharedTerm).OfType<int>().Distinct().Count()
            - targets.Sum(target => target.Map.Factor?.Redundant ?? 0);
    }

    /// <summary>
    /// The transition matrices, whose likelihood is apart from that of the intensities: the observed shares. Where a type never occurs in a
    /// state, it is taken to leave that state as it is.
    /// </summary>
    private static StateProcess Transitions(FitData data, List<string> unseen)
    {
        double[][][] matrices = TransitionCounts.Of(data.Episodes, data.States!, data.StateNames.Length);
        for (int type = 0; type < matrices.Length; type++)
        {
            for (int before = 0; before < data.StateNames.Length; before++)
            {
                double total = matrices[type][before].Sum();
                if (total == 0)
                {
                    matrices[type][before][before] = total = 1;
                    unseen.Add($"{data.Types[type]} in {data.StateNames[before]}");
                }

                matrices[type][before] = Array.ConvertAll(matrices[type][before], count => count / total);
            }
        }

        return new StateProcess(data.Spec.KernelState!, data.StateNames, data.Types.Zip(matrices, KeyValuePair.Create));
    }
}
