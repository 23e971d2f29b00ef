using System.Text;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies.Running;

/// <summary>
/// Runs tasks one after another. Whatever goes wrong with the data or a fit is stored as that row's result. What goes wrong in
/// storing it, such as a full disk, ends the run.
/// </summary>
internal sealed class TaskRunner(StudyFolder folder, StudyDefinition study, Execution execution)
{
    private static readonly string Release = typeof(TaskRunner).Assembly.GetName().Version!.ToString(3);

    private readonly ReadOptions _reading = StudyKeys.Reading(study.Data, study.Models);
    private (int Task, Outcome<LoadedInput> Input)? _last;

    /// <summary>How many times an input has been parsed.</summary>
    public int Reads { get; private set; }

    /// <summary>Makes what the task lacks, and says whether none of its rows failed.</summary>
    public bool Run(int task)
    {
        var results = new TaskResults(folder, study, task);
        foreach (int model in results.FitsToDo)
        {
            // A score may have outlived its model, which a later release need not fit to the same digits.
            if (results.Next.ElementAtOrDefault(model) is not null)
            {
                File.Delete(folder.RecordFile(results.Keys.Next[model]));
                results.Next[model] = null;
            }

            results.Fits[model] = Fit(task, study.Models[model], results.Keys.Fits[model]);
        }

        foreach (int estimate in results.BranchingToDo)
        {
            Result<BranchingDigest> result = EachDay(task, (input, day) =>
                Try(task, input.Days[day].Label, () =>
                    BranchingDigest.Of(StudyKeys.Branching(study.Branching[estimate], input.FitWindow(day), execution))
                )
            );
            StoredJson.Write(folder.RecordFile(results.Keys.Branching[estimate]), results.Branching[estimate] = result);
        }

        foreach (int model in results.NextToDo)
        {
            int next = study.NextOf(task)!.Value;
            string file = folder[StudyFolder.ModelFile(results.Keys.Fits[model], results.Fits[model]!.Days.Length - 1)];
            Outcome<LoadedInput> loaded = Load(next);
            Outcome<ScoreDigest> score = loaded.Value is { } input
                ? Score(next, input.Days[0].Label, HawkesModel.Load(file), () => input.Days[0].Episodes)
                : new(Error: loaded.Error, Passing: loaded.Passing);
            StoredJson.Write(folder.RecordFile(results.Keys.Next[model]), new Result<ScoreDigest>(Release, [], [score]));
        }

        return results.State(study).Failures.Length == 0;
    }

    /// <summary>A score that is not finite is a failure, and its warnings give the cause.</summary>
    private static ModelScore Finite(ModelScore score) =>
        double.IsFinite(score.LogLikelihood)
            ? score
            : throw new InputException(
                $"The log-likelihood is not finite. {string.Join(' ', score.Warnings)} Fit on more data, or with fewer types or terms."
            );

    /// <summary>The record comes last, so that one that exists has its model files.</summary>
    private Result<FittedDay> Fit(int task, EstimatorSpec estimator, Key key)
    {
        Result<FittedDay> result = EachDay(task, (input, day) =>
        {
            string? label = input.Days[day].Label;
            Outcome<Fitted> outcome = Try(task, label, () =>
            {
                FitResult fit = StudyKeys.Fit(estimator, input.FitWindow(day), input.Settings, execution);
                _ = Finite(fit.Score);
                return new Fitted(fit.Model, fit.Model.ToJson(), FitDigest.Of(fit));
            });
            if (outcome.Value is not var (model, json, digest))
            {
                return new Outcome<FittedDay>(label, Error: outcome.Error, Passing: outcome.Passing);
            }

            string file = folder[StudyFolder.ModelFile(key, day)];
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            TextFiles.Write(file, writer => writer.Write(json));
            var fitted = new FittedDay(
                digest,
                Encoding.UTF8.GetByteCount(json),
                study.TestFrom is null ? null : Score(task, label, model, () => input.TestWindow(day)),
                study.NextDay && input.Days.ElementAtOrDefault(day + 1) is { Episodes: not null } next
                    ? Score(task, next.Label, model, () => next.Episodes)
                    : null
            );
            return new Outcome<FittedDay>(label, fitted, Passing: fitted.Test?.Passing == true || fitted.Next?.Passing == true);
        });
        StoredJson.Write(folder.RecordFile(key), result);
        return result;
    }

    private Outcome<ScoreDigest> Score(int task, string? day, HawkesModel model, Func<IReadOnlyList<EventSeries>> episodes) =>
        Try(task, day, () => ScoreDigest.Of(Finite(Scorer.Score(model, episodes(), full: true, execution))));

    private Result<T> EachDay<T>(int task, Func<LoadedInput, int, Outcome<T>> make)
        where T : class
    {
        Outcome<LoadedInput> loaded = Load(task);
        return loaded.Value is { } input
            ? new Result<T>(
                Release,
                [.. input.Notes.Select(note => WithoutFolder(task, note))],
                [.. Enumerable.Range(0, input.Days.Count).Select(day => make(input, day))],
                [.. input.Warnings.Select(warning => WithoutFolder(task, warning))]
            )
            : new Result<T>(Release, [], [new(Error: loaded.Error, Passing: loaded.Passing)]);
    }

    private Outcome<LoadedInput> Load(int task)
    {
        if (_last?.Task != task)
        {
            (_last, Reads) = (null, Reads + 1);
            _last = (task, Try(task, day: null, () => LoadedInput.Read(study, task, _reading, execution.Cancellation)));
        }

        return _last.Value.Input;
    }

    private Outcome<T> Try<T>(int task, string? day, Func<T> make)
        where T : class
    {
        try
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            return new Outcome<T>(day, make());
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            bool lasting = fault is InputException { InnerException: not (IOException or UnauthorizedAccessException) };
            return new Outcome<T>(day, Error: WithoutFolder(task, FrontEnd.Explain(fault)), Passing: !lasting);
        }
    }

    /// <summary>A result's key does not know the input's folder, so neither may its text.</summary>
    private string WithoutFolder(int task, string text) =>
        Path.GetDirectoryName(study.Inputs[task].Files[0].Path) is { Length: > 1 } home
            ? text.Replace(home + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            : text;

    private sealed record Fitted(HawkesModel Model, string Json, FitDigest Digest);
}
