using System.Text.Json;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Methods;

/// <summary>Least squares for kernels of any shape, by the adaptively stratified stochastic gradients of Labyad's ASLSD.</summary>
internal static class AslsdFit
{
    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        if (options.Stochastic is not { Steps: > 0, Samples: null or > 0, LearningRate: > 0 and <= 1, Tolerance: null or >= 0 } stochastic)
        {
            throw new ArgumentException(
                "Give steps and samples above 0, a learning rate above 0 and up to 1, and a tolerance of 0 or more.",
                nameof(options)
            );
        }

        var data = new FitData(spec, episodes);
        if (spec.SharesAcrossTargets && data.Types.Length > 1)
        {
            throw spec.Refusal(
                options.MethodName,
                "it fits each type apart, and decay=shared ties them together",
                $"decay=per-target, or {OptionName.Method.With("ls")} or {OptionName.Method.With("mle")}"
            );
        }

        _ = SavedStart.Models(data, options);
        (EventIndex index, var shared, var descents) = (
            EventIndex.Of(data),
            new SquaresData(data, execution),
            new Descent[data.Types.Length]
        );
        ScaleScan? scan = spec.Structure.FixedShapes ? null : new ScaleScan(shared, new ParameterMap(data, 0), execution);
        TargetEstimate[] estimates = TargetJobs.Run(
            data,
            (maps, within, report) => [Descend(maps[0], within, report)],
            execution,
            progress,
            holdsRows: false
        );
        UnscoredFit fit = UnscoredFit.Of(estimates, options.Data, Unsettled(descents, stochastic));
        return fit with
        {
            LeastSquares = descents[0].Objective is null
                ? SquaresPass.Objective(shared, fit.Model.Intensities, execution)
                : descents.Sum(each => each.Objective),
            Extra = Writer(data.Types, descents),
            Detail = new StochasticPath(stochastic.Solver, Array.ConvertAll(descents, each => each.Path())),
        };

        TargetEstimate Descend(ParameterMap map, Execution within, Action<double> report)
        {
            Descent descent = descents[map.Target] = new Descent(map, index, stochastic, new SquaresPass(shared, map.Target, within));
            double[] x = descent.Run(options.Start, scan, report, within.Cancellation);
            map.Sort(x);
            return new TargetEstimate(map, x, descent.Settled);
        }
    }

    private static Action<Utf8JsonWriter> Writer(string[] types, Descent[] descents)
    {
        (string Type, int Steps, int Samples, double Error)[] rows =
        [
            .. types.Zip(descents, (type, each) => (type, each.Steps, each.Samples, each.Error)),
        ];
        return json => json.WriteObject("aslsd", () => json.WriteObjects("types", rows, row =>
                {
                    json.WriteString("type", row.Type);
                    json.WriteNumber("steps", row.Steps);
                    json.WriteNumber("samples", row.Samples);
                    json.WriteNumberOrNull("samplingError", row.Error);
                }));
    }

    private static string Unsettled(Descent[] descents, StochasticOptions stochastic) =>
        $"after {Words.Count(stochastic.Steps, "step")}, "
        + (
            descents.Max(each => each.Error) is < double.PositiveInfinity and double error
                ? $"sampling leaves a parameter uncertain by {Words.Percent(error)} of its scale. "
                : "it is too early to tell. "
        )
        + $"Give more {OptionName.Steps} or {OptionName.Samples}, or use {OptionName.Method.With("mle")}.";
}
