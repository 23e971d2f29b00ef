using Hawkline.Diagnostics;
using Hawkline.Estimation.Penalties;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Events.Symmetry;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Methods;

/// <summary>
/// A fit with the mirror symmetry, a penalty or both. It prepares the data and chooses the strength, and the usual back ends do the rest:
/// <see cref="TargetJobs"/> leaves out the second type of each pair, and goes on from the likelihood's maximum to the penalised one.
/// </summary>
internal sealed class ConstrainedFit
{
    private readonly ModelSpec _spec;
    private readonly Execution _execution;

    private ConstrainedFit(ModelSpec spec, Execution execution) => (_spec, _execution) = (spec, execution);

    public static bool Applies(ModelSpec spec) => spec.Mirror || spec.Penalty is not null;

    /// <exception cref="InputException">The method does not apply, or the penalty has nothing to act on.</exception>
    public static void Check(ModelSpec spec, FitOptions options)
    {
        string mle = $"{OptionName.Method.With("mle")}";
        if (spec.Penalty is not null && options.Method != FitMethod.Mle)
        {
            throw spec.Refusal(options.MethodName, "it has a penalty", mle);
        }

        if (spec.Mirror && options.Method is FitMethod.Aslsd or FitMethod.Alternating)
        {
            throw spec.Refusal(options.MethodName, "it has symmetry=mirror", mle);
        }

        string? fault = spec.Penalty?.Kind switch
        {
            null => null,
            Penalty.Smooth when !Penalty.Differences(spec.Terms).Any() =>
                "no grid of three or more terms to smooth. Give one, as in kernel=grid(gauss,12,100us,10s,log)",
            _ when spec.Terms.All(term => term.Weight is not null) && spec.Structure.Factor != FactorForm.LogLinear =>
                "no fitted weight, and no factor of kind exp or table, to penalise. Add one",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"The model {Words.Quote(spec.ToString())} has {fault}, or remove the penalty.");
        }
    }

    /// <returns>The fit, whose spec has the strength that was used.</returns>
    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Mirror? mirror = spec.Mirror ? new Mirror(episodes, [.. spec.Columns]) : null;
        string? own = Sentences.About(mirror?.OwnImages ?? [], types =>
            $"symmetry=mirror finds no side in the name of {types}, and takes such a type as its own mirror image."
        );
        if (own is not null && options.Method != FitMethod.Mle)
        {
            throw spec.Refusal(options.MethodName, "a type is its own mirror image", $"{OptionName.Method.With("mle")}");
        }

        var constrained = new ConstrainedFit(new ModelSpec(spec) { Images = mirror }, execution);
        PenaltyTrial[] path = spec.Penalty is { Value: null } ? constrained.CrossValidate(episodes, options, progress) : [];
        double strength = spec.Penalty?.Value ?? path.MaxBy(trial => trial.HeldOut)?.Strength ?? 0;
        UnscoredFit fit = constrained.Fit(episodes, [strength], options, progress);
        string? strongest =
            strength == path.LastOrDefault()?.Strength
                ? "The strongest penalty that was tried did best on the held-out blocks. Try a smaller model, or a strength in brackets."
                : null;
        return fit with
        {
            Spec = new ModelSpec(fit.Spec) { Images = null, Penalty = spec.Penalty is { } used ? used with { Value = strength } : null },
            Warnings = [.. fit.Warnings, .. Sentences.Given([own, strongest])],
            Penalty = fit.Penalty is null ? null : fit.Penalty with { Path = path },
            Kept = null,
            Detail = null,

            // Each pair's sum of squares was divided by the time of the episodes and their images.
            LeastSquares = 2 * fit.LeastSquares,
        };
    }

    /// <summary>From none, through one that changes next to nothing, to one that leaves little of what it acts on.</summary>
    private static double[] Strengths(string kind)
    {
        (double least, double step, int count) = kind switch
        {
            Penalty.Lasso => (1.0 / 16, 2, 10),
            Penalty.AdaptiveLasso => (1.0 / 4, 2, 10),
            Penalty.Smooth => (4, 4, 12),
            _ => (1, 4, 11),
        };
        return [0, .. Enumerable.Range(0, count).Select(power => least * Math.Pow(step, power))];
    }

    private UnscoredFit Fit(IReadOnlyList<EventSeries> episodes, double[] strengths, FitOptions options, IProgress<WorkProgress>? progress)
    {
        episodes = _spec.Images?.WithImages(episodes) ?? episodes;
        options = options with { Penalty = _spec.Penalty is { } penalty ? new(penalty.Kind, strengths, _spec.Structure) : null };
        return options.Method == FitMethod.Ls
            ? SquaresFit.Run(_spec, episodes, options, _execution, progress)
            : LikelihoodFit.Run(_spec, episodes, options, _execution, progress);
    }

    /// <summary>Each fold searches for its own shapes, since those of a fit to all the data have seen its held-out blocks.</summary>
    private PenaltyTrial[] CrossValidate(IReadOnlyList<EventSeries> episodes, FitOptions options, IProgress<WorkProgress>? progress)
    {
        (var blocks, string kind) = (new HeldOutBlocks(episodes), _spec.Penalty!.Kind);
        if (!blocks.IsUsable)
        {
            throw new InputException(
                $"{Words.List(episodes.Select(episode => episode.Name), 3)}: the window has too few events to choose a penalty's strength "
                    + $"on held-out blocks. Use more data, or give the strength, as in penalty={kind}(1)."
            );
        }

        (double[] strengths, double[][] scores) = (Strengths(kind), new double[blocks.Folds][]);
        FitOptions draft = options with { Draft = true, Errors = StandardErrors.None, Nested = [] };

        // An event that a relu forbids counts as if it had the least rate of a linear fit, so that the strengths still compare.
        (int[] forbidden, double least) = (new int[strengths.Length], Math.Log(PartData.FewestEvents / Episodes.ObservedTime(episodes)));
        for (int fold = 0; fold < blocks.Folds; fold++)
        {
            progress?.Report(new WorkProgress("choosing the penalty", (double)fold / blocks.Folds));
            (EventSeries[] heldOut, scores[fold]) = (blocks.HeldOut(fold), new double[strengths.Length]);
            foreach ((int at, HawkesModel model) in Fit(blocks.Training(fold), strengths, draft, progress: null).Path.Index())
            {
                ForbiddenEvents score = Scorer.Score(model, heldOut, full: false, _execution).Forbidden;
                (scores[fold][at], forbidden[at]) = (score.AllowedLogLikelihood + (least * score.Count), forbidden[at] + score.Count);
            }
        }

        double events = Episodes.Counts(episodes, Episodes.Types(episodes)).Sum();
        double HeldOut(int at) => scores.Sum(fold => fold[at]) / events;
        return [.. strengths.Select((strength, at) => new PenaltyTrial(strength, HeldOut(at), GainError(at), forbidden[at]))];

        double GainError(int at)
        {
            double[] gains = Array.ConvertAll(scores, fold => fold[at] - fold[0]);
            double mean = gains.Average();
            return Math.Sqrt(gains.Sum(gain => (gain - mean) * (gain - mean)) * gains.Length / (gains.Length - 1)) / events;
        }
    }
}
