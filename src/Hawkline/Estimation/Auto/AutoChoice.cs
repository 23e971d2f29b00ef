using System.Globalization;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Auto;

/// <summary>
/// Chooses the spec that predicts best, on held-out blocks of the fitting window. It goes from small models to large ones, and tries an
/// extension only where the scores so far leave it a chance.
/// </summary>
internal sealed class AutoChoice
{
    /// <summary>Further folds are held out until they have this many events, or their fits have gone through so many rows.</summary>
    private const int EnoughHeldOut = 4000,
        MostRows = 60_000;

    /// <summary>With fewer events, held-out blocks cannot tell models apart.</summary>
    private const int FewestEvents = 50;

    /// <summary>The standard errors come from this many runs of each fold's events.</summary>
    private const int Runs = 16;

    /// <summary>Kernels that trail a history factor by more than this for each event are not extended.</summary>
    private const double Reach = 0.05;

    /// <summary>The free decays, and with them the time, grow with the square of the number of types.</summary>
    private const int MostTypesForFreeDecays = 4;

    /// <summary>The scale of a softplus, as a share of a type's mean rate.</summary>
    private const double SoftplusScale = 0.2;

    /// <summary>About how many specs are tried.</summary>
    private const double UsualTrials = 10;

    private readonly (EventSeries[] Training, EventSeries[] HeldOut)[] _folds;
    private readonly Func<ModelSpec, EventSeries[], HawkesModel> _fit;
    private readonly Execution _execution;
    private readonly IProgress<WorkProgress>? _progress;
    private readonly List<Trial> _trials = [];
    private readonly int _heldOut;

    private AutoChoice(
        HeldOutBlocks blocks,
        int events,
        long rows,
        Func<ModelSpec, EventSeries[], HawkesModel> fit,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        int folds = (int)Math.Min(blocks.Folds, 1 + Math.Min(EnoughHeldOut * blocks.Folds / events, MostRows / rows));

        // The last fold is always among them, since it has the latest block.
        _folds = [.. Enumerable.Range(blocks.Folds - folds, folds).Select(fold => (blocks.Training(fold), blocks.HeldOut(fold)))];
        (_fit, _execution, _progress) = (fit, execution, progress);
        _heldOut = _folds.Sum(fold => Episodes.Counts(fold.HeldOut, fold.HeldOut[0].Types).Sum());
    }

    /// <param name="episodes">The fitting data.</param>
    /// <param name="fit">Fits a spec, with no standard errors.</param>
    /// <param name="execution">The threads, and how to stop.</param>
    /// <param name="progress">Told as the work goes on.</param>
    public static (ModelSpec Spec, AutoSummary Summary, string[] Notes) Run(
        IReadOnlyList<EventSeries> episodes,
        Func<ModelSpec, EventSeries[], HawkesModel> fit,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var blocks = new HeldOutBlocks(episodes, folds: 5, blocksPerFold: 16);
        string[] types = Episodes.Types(episodes);
        int events = Episodes.Counts(episodes, types).Sum();
        FitData.RequireEvents(events, episodes);
        long rows = episodes.Sum(episode => (long)episode.EndRow - episode.FirstRow);
        if (events < FewestEvents || !blocks.IsUsable)
        {
            return (
                ModelSpec.Parse("poisson"),
                new AutoSummary(0, []),
                ["There are too few events to compare models, so auto gives constant rates."]
            );
        }

        (var choice, var columns) = (new AutoChoice(blocks, events, rows, fit, execution, progress), AutoColumns.Of(episodes));
        choice.Search(types.Length, events, columns);
        Trial chosen = Preferred(choice._trials);
        AutoCandidate Candidate(Trial trial) =>
            new(trial.Spec, trial.Total / choice._heldOut, trial.ErrorAgainst(chosen) / choice._heldOut);
        return (
            ModelSpec.Parse(chosen.Spec),
            new AutoSummary(choice._heldOut, [.. choice._trials.OrderByDescending(trial => trial.Total).Select(Candidate)]),
            columns.Notes
        );
    }

    private void Search(int types, int events, AutoColumns columns)
    {
        Trial kernels = Try("poisson") ?? throw new InvalidOperationException("Constant rates could not be fitted.");
        foreach (string spec in KernelSpecs(types, events))
        {
            Trial before = kernels;
            kernels = Preferred(kernels, Try(spec));
            if (kernels == before && types <= MostTypesForFreeDecays && spec != "std-1")
            {
                break;
            }
        }

        if (columns.IsBook && types <= MostTypesForFreeDecays)
        {
            kernels = Extend(kernels, "factor=exp(imbalance,spread_s1)");
        }

        string named = string.Join(',', [.. columns.Numbers, .. columns.Labels]),
            mirror = "";
        Trial? history =
            events < HistoryFit.FewEvents || types > HistoryInputs.MostKinds ? null : Try($"kernel=none factor=history({named})");
        if (history is not null)
        {
            Trial plain = history;
            history = Try($"{history.Spec} symmetry=mirror") is { } mirrored && mirrored.Total > history.Total ? mirrored : history;
            mirror = history == plain ? "" : " symmetry=mirror";
            history = Preferred(
                history,
                history.Total + (Reach * _heldOut) < kernels.Total ? null : Try($"kernel=none factor=neural({named}){mirror}")
            );
        }

        if (history?.Total > kernels.Total + (Reach * _heldOut))
        {
            return;
        }

        kernels = ExtendKernels(kernels, types, columns);
        if (history is not null && kernels.Spec != "poisson" && !kernels.Spec.Contains("link=", StringComparison.Ordinal))
        {
            string own = ModelSpec.Parse(kernels.Spec).Factor is { } factor ? $"{factor}*" : "";
            IEnumerable<string> others = kernels.Spec.Split(' ').Where(word => !word.StartsWith("factor=", StringComparison.Ordinal));
            Try($"{string.Join(' ', others)} factor={own}history({named})");
        }
    }

    /// <summary>
    /// More and more free exponentials. With many types they share their decays, and with few events for each pair they do not cross.
    /// </summary>
    private static string[] KernelSpecs(int types, int events) =>
        types <= MostTypesForFreeDecays ? ["std-1", "std-2", "std-3", "std-4"]
        : events < 20 * types * types ? ["std-1 cross=none", "std-2 cross=none", "kernel=exp(decay=shared)"]
        : types > 12 ? ["std-1 cross=none", "kernel=exp(decay=shared)", "kernel=2*exp(decay=shared)"]
        : ["kernel=exp(decay=shared)", "std-1", "kernel=3*exp(decay=shared)"];

    /// <summary>Adds to the best kernels one word after another, and keeps each that helps.</summary>
    private Trial ExtendKernels(Trial kernels, int types, AutoColumns columns)
    {
        if (!columns.IsBook && columns.Numbers.Length > 0)
        {
            kernels = Extend(kernels, $"factor=exp({string.Join(',', columns.Numbers)})");
        }

        Trial plain = kernels;
        foreach (string column in columns.Labels.Take(3))
        {
            kernels = Preferred(kernels, Try($"{plain.Spec} kernel-state={column}"), Try($"{plain.Spec} baseline=state({column})"));
            kernels = plain.Spec.Contains("factor=", StringComparison.Ordinal)
                ? kernels
                : Preferred(kernels, Try($"{plain.Spec} factor=table({column})"));
        }

        if (types > MostTypesForFreeDecays)
        {
            return kernels;
        }

        // Inhibition alone leaves the linear kernels with nothing to explain.
        string rest = string.Concat(kernels.Spec.Split(' ').Skip(1).Select(word => " " + word));
        string linear = kernels.Spec.StartsWith("poisson", StringComparison.Ordinal) ? "std-1" + rest : kernels.Spec;

        // A relu, or a softplus whose scale is free to approach one, could forbid an event of later data.
        EventSeries[] training = _folds[0].Training;
        double rate = Episodes.Counts(training, training[0].Types).Average() / Episodes.ObservedTime(training);
        string scale = (SoftplusScale * rate).ToString("G2", CultureInfo.InvariantCulture);
        kernels = Preferred(kernels, Try($"{linear} link=softplus({scale})"));
        return kernels.Spec.Contains("link=", StringComparison.Ordinal) ? kernels : Extend(kernels, "symmetry=mirror");
    }

    private Trial Extend(Trial trial, string word) => Preferred(trial, Try($"{trial.Spec} {word}"));

    /// <summary>The first, and so the smallest, that trails the best by less than one standard error.</summary>
    private static Trial Preferred(params IEnumerable<Trial?> trials)
    {
        Trial[] all = [.. trials.OfType<Trial>()];
        Trial best = all.MaxBy(trial => trial.Total)!;
        return all.First(trial => trial == best || best.Total - trial.Total <= trial.ErrorAgainst(best));
    }

    /// <summary>Null if the spec does not apply to the data, or forbids a held-out event.</summary>
    private Trial? Try(string text)
    {
        _progress?.Report(new WorkProgress("choosing a model", _trials.Count / Math.Max(UsualTrials, _trials.Count + 2)));
        ModelSpec spec = ModelSpec.Parse(text);
        NetworkShape shape = text.Contains("neural(", StringComparison.Ordinal) ? NetworkShape.Neural : NetworkShape.LogLinear;
        spec = new ModelSpec(spec) { Network = shape with { Members = 1, HasRenewal = false } };
        try
        {
            var trial = new Trial(
                text,
                [.. _folds.SelectMany(fold => ByRun(Scorer.Score(_fit(spec, fold.Training), fold.HeldOut, full: true, _execution)))]
            );
            _trials.AddRange(double.IsFinite(trial.Total) ? [trial] : []);
            return double.IsFinite(trial.Total) ? trial : null;
        }
        catch (InputException) when (_trials.Count > 0)
        {
            return null;
        }
    }

    /// <summary>Splits a log-likelihood among runs of each type's events. The time after the last goes to the last run.</summary>
    private static double[] ByRun(ModelScore score)
    {
        double[] runs = new double[Runs];
        foreach (TypeScore type in score.Types)
        {
            for (int at = 0; at < type.Events; at++)
            {
                runs[(long)at * Runs / type.Events] += Math.Log(type.Path.Intensities[at]) - type.Path.Residuals[at];
            }
        }

        runs[^1] += score.LogLikelihood - runs.Sum();
        return runs;
    }

    /// <summary>A spec, and its log-likelihood on each run of the held-out events.</summary>
    private sealed record Trial(string Spec, double[] Scores)
    {
        public double Total => Scores.Sum();

        /// <summary>The standard error of the difference between two totals.</summary>
        public double ErrorAgainst(Trial other)
        {
            double[] differences = [.. Scores.Zip(other.Scores, (own, theirs) => own - theirs)];
            return Scores.Length * Estimate.OfMean(differences.Sum(), differences.Sum(each => each * each), Scores.Length).StandardError;
        }
    }
}
