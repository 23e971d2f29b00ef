using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Estimation;

/// <summary>Turns an estimator's flat vectors into a model, and scores it on its own data.</summary>
internal static class FitOutcome
{
    /// <summary>The model of the estimates, with no fit block yet, and the warnings that its values call for.</summary>
    public static (HawkesModel Model, List<string> Warnings) Assemble(FitData data, TypeEstimate[] estimates, DataSettings settings)
    {
        List<string> unseen = [];
        StateProcess? states = data.States is null ? null : Transitions.Estimate(data, out unseen);
        var model = new HawkesModel(estimates.Select((estimate, type) => Intensity(data, type, estimate)), states)
        {
            Data = settings with { Encodings = data.Encodings },
        };
        return (model, [.. FitWarnings.Of(data, estimates, model, unseen)]);
    }

    /// <summary>The model of the same estimates, for <see cref="FitFacts.Sandwich"/>.</summary>
    public static Func<(HawkesModel, NormError?)> Sandwich(FitData data, TypeEstimate[] estimates, HawkesModel model, Execution execution) =>
        () =>
        {
            (TypeEstimate[] robust, long rows) = ([.. estimates], Events.Episodes.Rows(data.Episodes));
            Execution across = execution.SharedAmongTypes(robust.Length, rows).Types;
            across.For(robust.Length, (type, _) => robust[type] = robust[type] with { Errors = robust[type].Errors!.AsSandwich() });
            return (model.With(robust.Select((estimate, type) => Intensity(data, type, estimate))), PartErrors.NormErrors(data, robust));
        };

    /// <summary>The number of free parameters in the spec, whether the data reaches them or not.</summary>
    public static int Parameters(FitData data)
    {
        int types = data.Types.Length,
            kernels = data.SlotsOf(0).Length / Math.Max(1, data.Spec.Terms.Count);
        int coefficients = data.Book.Design.Coefficients - (data.Book.Table is null || data.Spec.FixesScale ? 0 : 1);
        return (types * (data.Book.Design.Rates + coefficients))
            + data.Spec.Terms.Sum(term =>
                (term.Weight is null ? types * kernels : 0)
                + (
                    term.Decay is not null
                        ? 0
                        : term.Sharing switch
                        {
                            DecaySharing.All => 1,
                            DecaySharing.PerTarget => types,
                            _ => types * kernels,
                        }
                )
            );
    }

    /// <summary>Adds the fit block. Its log-likelihood is the scorer's, so <c>score</c> on the same data gives the same figure.</summary>
    public static FitResult Finish(HawkesModel model, IReadOnlyList<Events.EventSeries> episodes, FitFacts facts, Execution execution)
    {
        ModelScore score = Scorer.Score(model, episodes, full: facts is { LeastSquares: true, KnownLeastSquares: null }, execution);
        var means = new ModelMeans(model, score.Episodes);
        Regime[] regimes = Endogeneity.ByState(means);
        ObservedRadius radius = Stability.Of(means, execution);
        MissedTransitions? missed = TransitionCheck.Measure(model, score.Episodes, execution.Cancellation);
        int unreached = facts.KnownUnreached ?? UnreachedParameters.Count(facts.Spec, model, score.Episodes);
        IEnumerable<string> warnings = FitWarnings.Given([
            .. facts.Warnings,
            Stability.Warning(model, regimes, radius),
            missed?.Warning(model.States!.Column, score.Events),
            PooledKinds.Warning(means),
            .. FitWarnings.Of(score),
        ]);
        var fit = new FitSummary(facts.Method, facts.Spec.ToString(), score.Window, [.. warnings])
        {
            Events = score.Events,
            Parameters = facts.Parameters - unreached,
            UnreachedParameters = unreached,
            ObservedRadius = radius,
            MissedTransitions = missed,
            LogLikelihood = score.LogLikelihood,
            TransitionLogLikelihood = score.TransitionLogLikelihood,
            LeastSquares = facts.KnownLeastSquares ?? (facts.LeastSquares ? score.LeastSquares : null),
            TiedShare = score.TiedShare,
            PriceJumps = Empirical.MidPrice.JumpsByType(score.Episodes),
            Converged = facts.Converged,
        };
        return new FitResult(
            new HawkesModel(model.Intensities, model.States) { Data = model.Data, Fit = fit },
            score,
            means.Ranges,
            regimes
        )
        {
            NormError = facts.NormError,
        };
    }

    private static TypeIntensity Intensity(FitData data, int type, TypeEstimate estimate)
    {
        (double[] values, Hawkline.Intensity.ParameterLayout layout, FitBook book) = (estimate.Parameters, estimate.Layout, data.Book);
        double[] thetas = values[layout.Coefficient(0)..];
        double scale = Math.Exp(-book.FoldedCentres(thetas).Select((centre, index) => centre * thetas[index]).Sum());
        Baseline baseline = book.Rates is { } rates
            ? new StateBaseline(rates.Column, rates.Names.Select((label, rate) => KeyValuePair.Create(label, scale * values[rate])))
            : new ConstantBaseline(scale * values[0]);
        Factor? factor =
            book.Table is { } table ? new TableFactor(table.Column, table.Names.Zip(thetas.Select(Math.Exp), KeyValuePair.Create))
            : thetas.Length > 0 ? book.FactorOf(data.Spec.ExpColumns, thetas)
            : null;

        // Free terms of one kernel can change places, so they are listed from the fastest to the slowest.
        TermSlot[] slots = data.SlotsOf(type);
        int[] order = [.. Enumerable.Range(0, slots.Length)];
        foreach (
            IGrouping<(int, int, TermSpec), int> alike in order
                .GroupBy(term => (slots[term].Source, slots[term].State, slots[term].Spec))
                .ToList()
        )
        {
            foreach ((int place, int term) in alike.Zip(alike.OrderByDescending(term => values[layout.LogDecay(term)])))
            {
                order[place] = term;
            }
        }

        PartErrors? errors = estimate.Errors is { } known ? new PartErrors(data, estimate, known) : null;
        KernelTerm Term(int index)
        {
            var term = new KernelTerm(
                data.Types[slots[index].Source],
                scale * values[layout.Weight(index)],
                new ExpKernel(slots[index].Spec.Decay ?? Math.Exp(values[layout.LogDecay(index)])),
                slots[index].State < 0 ? null : data.StateNames[slots[index].State]
            );
            return errors?.Mark(term, index, slots[index]) ?? term;
        }

        return new TypeIntensity(
            data.Types[type],
            errors?.Mark(baseline) ?? baseline,
            order.Select(Term),
            factor is null ? null : errors?.Mark(factor, type) ?? factor
        );
    }
}
