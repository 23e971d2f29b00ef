using System.Text.Json;
using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Alternating;

/// <summary>Turns the types' estimates into a model with its fit block and warnings.</summary>
internal sealed class FactorOutcome(ModelSpec spec, Intake intake, FactorProblem problem, TypeFit[] fits, AlternatingOptions choices)
{
    private StepData Data => intake.Data;

    private Target[] Targets => problem.Targets;

    public FitResult Finish(FitOptions options, Execution execution)
    {
        DataSettings settings = options.Data with { Encodings = intake.Encodings };
        (HawkesModel model, NormError? normError) = Assemble(fits, settings);
        bool converged = Array.TrueForAll(fits, fit => fit.Converged);
        var facts = new FitFacts(
            choices.Iterations > 0 ? "alternating" : "mle",
            spec,
            fits.Length * problem.Parameters,
            converged,
            [.. FactorWarnings.Of(intake, problem, fits, choices)]
        )
        {
            LeastSquares = !choices.ToMaximum,
            NormError = normError,
            KnownUnreached = problem.Unreached,
        };
        FitResult result = FitOutcome.Finish(model, intake.Kept, facts, execution);
        FitSummary summary = intake.Kept.Count < Data.Outlines.Count ? OverAll(result.Model.Fit!, execution) : result.Model.Fit!;
        result = result.With(summary) with { Detail = new AlternatingDetail([.. Targets.Zip(fits, Path)], Data.Outlines) };
        result = ErrorChoice.Settle(
            result,
            choices.ToMaximum ? options.Errors : StandardErrors.None,
            () => Assemble(WithSandwich(execution), settings)
        );
        return choices.Iterations > 0 ? result.With([], [PathWriter()]) : result;
    }

    private (HawkesModel, NormError?) Assemble(TypeFit[] estimates, DataSettings settings)
    {
        FittedIntensity[] parts = [.. Targets.Zip(estimates, Fitted)];
        double ErrorOf(Diagnostics.KernelKey kernel, double lag)
        {
            int type = Array.FindIndex(Targets, target => Name(target) == kernel.Target);
            return estimates[type].Covariance is null ? double.NaN : parts[type].NormError(kernel.Source, lag);
        }

        return (
            new HawkesModel(parts.Select(part => part.Build())) { Data = settings },
            Array.Exists(estimates, fit => fit.Covariance is not null) ? ErrorOf : null
        );
    }

    private TypeFit[] WithSandwich(Execution execution)
    {
        var robust = new TypeFit[fits.Length];
        execution.For(fits.Length, (type, _) => robust[type] = fits[type] with { Covariance = fits[type].Covariance?.AsSandwich() });
        return robust;
    }

    private string Name(Target target) => Data.Types[target.Type];

    private FittedIntensity Fitted(Target target, TypeFit fit) => new(problem.Design, target, Data.Types, fit);

    private (TypeIntensity, double)[] Path(Target target, TypeFit fit) =>
        [.. fit.Iterations.Select(iteration => (Fitted(target, iteration.Fit).Build(), iteration.Change))];

    /// <summary>The fit block of a stream, whose totals come from the steps, since the scorer has seen only the last episode.</summary>
    private FitSummary OverAll(FitSummary last, Execution execution)
    {
        (double[] likelihoods, double[] squares) = (new double[fits.Length], new double[fits.Length]);
        execution.For(fits.Length, (type, _) =>
        {
            likelihoods[type] = new FactorLikelihood(problem.Design, Targets[type], execution).Value(fits[type]);
            squares[type] = choices.ToMaximum
                ? 0
                : new Alternation(problem.Design, Targets[type], choices, execution).LeastSquares(fits[type]);
        });
        return new FitSummary(last.Method, last.Spec, Window.Around(Data.Outlines), last.Warnings)
        {
            Events = checked((int)Data.Counts.Sum()),
            Parameters = last.Parameters,
            UnreachedParameters = last.UnreachedParameters,
            ObservedRadius = last.ObservedRadius,
            LogLikelihood = likelihoods.Sum(),
            LeastSquares = choices.ToMaximum ? null : squares.Sum(),
            TiedShare = Data.TiedShare,
            Converged = last.Converged,
        };
    }

    private Action<Utf8JsonWriter> PathWriter()
    {
        (bool toMaximum, string boundKey) = (choices.ToMaximum, choices.Chosen == ChosenBound.Sum ? "maxSum" : "maxCoefficient");
        (string Type, double[] Changes, int Nonzero, double? Bound)[] types =
        [
            .. Targets.Zip(fits, (target, fit) =>
                (
                    Name(target),
                    fit.Iterations.Select(iteration => iteration.Change).ToArray(),
                    problem.Design.Parameters(fit.Variables).Count(value => value != 0),
                    fit.ChosenBound
                )
            ),
        ];
        return Writer(types, toMaximum, boundKey);
    }

    /// <summary>It holds only what it writes, since the model outlives the fit.</summary>
    private static Action<Utf8JsonWriter> Writer(
        (string Type, double[] Changes, int Nonzero, double? Bound)[] types,
        bool toMaximum,
        string boundKey
    ) =>
        json =>
        {
            json.WriteStartObject("alternating");
            json.WriteBoolean("toMaximum", toMaximum);
            json.WriteObjects("types", types, type =>
            {
                json.WriteString("type", type.Type);
                json.WriteNumber("iterations", type.Changes.Length);
                json.WriteList("changes", type.Changes);
                json.WriteNumber("nonzero", type.Nonzero);
                if (type.Bound is { } bound)
                {
                    json.WriteNumber(boundKey, bound);
                }
            });
            json.WriteEndObject();
        };
}
