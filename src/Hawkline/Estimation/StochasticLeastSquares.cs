using System.Text.Json;
using Hawkline.Estimation.Aslsd;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.Squares;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>Fits kernels of any shape by least squares, with the adaptively stratified stochastic gradients of Labyad's ASLSD.</summary>
public static class StochasticLeastSquares
{
    private const string Method = "aslsd";

    /// <summary>Fits a spec with no factor. The cost of a step does not depend on the number of events.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">One long path, or many episodes.</param>
    /// <param name="options">Null for the defaults. The fit has no standard errors, and makes one descent whatever the search.</param>
    /// <param name="stochastic">Null for the defaults.</param>
    /// <param name="progress">Told as the steps go on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The estimate. Its <see cref="HawkesModel.Fit"/> holds the exact objective, and says whether the steps settled.</returns>
    /// <exception cref="InputException">The method does not apply to the spec, or the data does not suit it.</exception>
    public static HawkesModel Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions? options = null,
        StochasticOptions? stochastic = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(spec);
        options ??= new FitOptions();
        return Run(spec, episodes, options, stochastic ?? new(), Execution.With(options.Threads, cancellationToken), progress).Model;
    }

    internal static FitResult Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        StochasticOptions stochastic,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        Check(spec, episodes, stochastic);
        FreeIntensity[] frees = SquaresFit.Begin(Method, spec, episodes, options);
        (FitData data, EventIndex index) = (frees[0].Data, EventIndex.Of(frees[0].Data));
        var shared = new SquaresData(data, execution);
        ScaleScan? scan = spec.Terms.All(term => term.IsFixedShape) ? null : new ScaleScan(shared, frees[0], execution);
        (var descents, double[][] points, double[] done) = (
            new Descent[frees.Length],
            new double[frees.Length][],
            new double[frees.Length]
        );
        (_, Execution within) = execution.SharedAmongTypes(frees.Length, Episodes.Rows(episodes));
        execution.For(frees.Length, (type, _) =>
        {
            descents[type] = new Descent(frees[type], index, stochastic, new SquaresPass(shared, type, within));
            points[type] = descents[type].Run(options.Start, scan, Report, execution.Cancellation);
            frees[type].Sort(points[type]);
            Report(1);

            void Report(double fraction)
            {
                done[type] = fraction;
                progress?.Report(new WorkProgress("fitting", done.Average()));
            }
        });

        (HawkesModel model, FitFacts facts) = FreeOutcome.Of(Method, frees, points, Array.ConvertAll(frees, _ => true), options);
        string[] unsettled = [.. data.Types.Zip(descents).Where(each => !each.Second.Settled).Select(each => each.First)];
        facts = facts with
        {
            KnownLeastSquares = descents[0].Objective is null
                ? SquaresPass.Objective(shared, model.Intensities, execution)
                : descents.Sum(each => each.Objective),
            Converged = unsettled.Length == 0,
            Warnings = unsettled.Length == 0 ? facts.Warnings : [Unsettled(unsettled, descents, stochastic), .. facts.Warnings],
        };
        FitResult result = FitOutcome.Finish(model, episodes, facts, execution).With([], [Writer(data.Types, descents)]);
        return result with { Detail = new StochasticPath(stochastic.Solver, Array.ConvertAll(descents, each => each.Path())) };
    }

    private static Action<Utf8JsonWriter> Writer(string[] types, Descent[] descents)
    {
        (string Type, int Steps, int Samples, double Error)[] rows =
        [
            .. types.Zip(descents, (type, each) => (type, each.Steps, each.Samples, each.Error)),
        ];
        return json => json.WriteObject(Method, () => json.WriteObjects("types", rows, row =>
        {
            json.WriteString("type", row.Type);
            json.WriteNumber("steps", row.Steps);
            json.WriteNumber("samples", row.Samples);
            json.WriteNumberOrNull("samplingError", row.Error);
        }));
    }

    private static string Unsettled(string[] types, Descent[] descents, StochasticOptions stochastic) =>
        $"The fit did not converge for {Words.List(types, 6)}: after {Words.Count(stochastic.Steps, "step")}, "
        + (
            descents.Max(each => each.Error) is < double.PositiveInfinity and double error
                ? $"sampling leaves a parameter uncertain by {Words.Percent(error)} of its scale. "
                : "it is too early to tell. "
        )
        + "Give more --steps or --samples, or use --method mle.";

    private static void Check(ModelSpec spec, IReadOnlyList<EventSeries> episodes, StochasticOptions stochastic)
    {
        Episodes.RequireTime(episodes);
        if (stochastic is not { Steps: > 0, Samples: null or > 0, LearningRate: > 0 and <= 1, Tolerance: null or >= 0 })
        {
            throw new ArgumentException(
                "Give steps and samples above 0, a learning rate above 0 and up to 1, and a tolerance of 0 or more.",
                nameof(stochastic)
            );
        }

        if (spec.Factor is null && spec.Terms.Any(term => term.Sharing == DecaySharing.All) && Episodes.Types(episodes).Length > 1)
        {
            throw SquaresFit.Refusal(
                Method,
                spec,
                "it fits each type apart, and decay=shared ties them together",
                "decay=per-target, or --method ls or --method mle"
            );
        }
    }
}
