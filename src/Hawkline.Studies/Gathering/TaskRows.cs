using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Summaries;

namespace Hawkline.Studies.Gathering;

/// <summary>One task's results as rows. What is missing is a row that failed, so that the tables always have one for each model.</summary>
internal sealed record TaskRows(TaskState State, FitRow[] Fits, BranchingRow[] Branching)
{
    private const string Missing = "this has not been run: its job was stopped, or has yet to start. Run the study again.";

    /// <summary>Every task in order. Only a few are in memory at a time.</summary>
    public static IEnumerable<TaskRows> All(StudyFolder folder, StudyDefinition study, Execution execution)
    {
        foreach (int[] tasks in study.Tasks.Chunk(8 * execution.Threads))
        {
            var rows = new TaskRows[tasks.Length];
            execution.For(tasks.Length, (at, _) => rows[at] = Of(folder, study, tasks[at]));
            foreach (TaskRows each in rows)
            {
                yield return each;
            }
        }
    }

    private static TaskRows Of(StudyFolder folder, StudyDefinition study, int task)
    {
        var results = new TaskResults(folder, study, task);
        StudyInput input = study.Inputs[task];
        FitRow FitOf(int model, Outcome<FittedDay> outcome, int day)
        {
            Result<FittedDay>? stored = results.Fits[model];
            var row = new FitRow(
                input,
                outcome.Day ?? input.Day,
                study.Models[model],
                outcome.Error,
                stored?.Notes ?? [],
                stored?.Hawkline
            )
            {
                InputWarnings = stored?.Warnings ?? [],
            };
            if (outcome.Value is not { } fitted)
            {
                return row;
            }

            string file = StudyFolder.ModelFile(results.Keys.Fits[model], day);
            row = row with
            {
                ModelFile = file,
                Model = HawkesModel.Load(folder[file]),
                Fit = fitted.Fit,
                Test = fitted.Test,
                Next = fitted.Next,
            };
            if (day == stored!.Days.Length - 1 && study.NextOf(task) is { } next)
            {
                Outcome<ScoreDigest> score = DaysOf(results.Next[model])[0];
                return row with { Next = score with { Day = score.Day ?? study.Inputs[next].Day } };
            }

            return row;
        }

        return new TaskRows(
            results.State(study),
            [.. results.Fits.SelectMany((fit, model) => DaysOf(fit).Select((outcome, day) => FitOf(model, outcome, day)))],
            [
                .. study
                    .Branching.Zip(results.Branching)
                    .SelectMany(
                        pair => DaysOf(pair.Second),
                        (pair, outcome) => new BranchingRow(input, outcome.Day ?? input.Day, pair.First, outcome.Error, outcome.Value)
                        {
                            InputWarnings = pair.Second?.Warnings ?? [],
                        }
                    ),
            ]
        );
    }

    private static Outcome<T>[] DaysOf<T>(Result<T>? result)
        where T : class => result?.Days ?? [new(Error: Missing)];
}

/// <summary>One model or estimate on one day of one input.</summary>
internal abstract record Row(StudyInput Input, string Day, EstimatorSpec Estimator, string? Error)
{
    public string[] InputWarnings { get; init; } = [];

    public string Status => Error is null ? "ok" : "failed";
}

/// <summary>A fit. Its parts are null if it failed.</summary>
internal sealed record FitRow(StudyInput Input, string Day, EstimatorSpec Estimator, string? Error, string[] Notes, string? Release)
    : Row(Input, Day, Estimator, Error)
{
    public string? ModelFile { get; init; }

    public HawkesModel? Model { get; init; }

    public FitDigest? Fit { get; init; }

    public Outcome<ScoreDigest>? Test { get; init; }

    public Outcome<ScoreDigest>? Next { get; init; }

    public ScoreDigest? this[ScoredOn sample] =>
        sample switch
        {
            ScoredOn.Fit => Fit?.Score,
            ScoredOn.Test => Test?.Value,
            _ => Next?.Value,
        };
}

/// <summary>A branching estimate, which is null if it failed.</summary>
internal sealed record BranchingRow(StudyInput Input, string Day, EstimatorSpec Estimator, string? Error, BranchingDigest? Estimate)
    : Row(Input, Day, Estimator, Error);
