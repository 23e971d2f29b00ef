using Hawkline.Studies.Definition;
using Hawkline.Summaries;

namespace Hawkline.Studies.Storage;

/// <summary>What the folder holds for one task. Each list follows the study's models or estimates, with null for what is missing.</summary>
internal sealed class TaskResults
{
    private readonly StudyFolder _folder;

    public TaskResults(StudyFolder folder, StudyDefinition study, int task)
    {
        (_folder, Keys) = (folder, new TaskKeys(study, task));
        Fits = [.. Keys.Fits.Select(key => Read<FittedDay>(key, Checked) is { } fit && HasModelFiles(key, fit) ? fit : null)];
        Branching = [.. Keys.Branching.Select(key => Read<BranchingDigest>(key, Checked))];
        Next = [.. Keys.Next.Select(key => Read<ScoreDigest>(key, Checked))];
    }

    public TaskKeys Keys { get; }

    public Result<FittedDay>?[] Fits { get; }

    public Result<BranchingDigest>?[] Branching { get; }

    /// <summary>Empty if there is no next day.</summary>
    public Result<ScoreDigest>?[] Next { get; }

    public int[] FitsToDo => [.. Enumerable.Range(0, Fits.Length).Where(model => IsOpen(Fits[model]))];

    public int[] BranchingToDo => [.. Enumerable.Range(0, Branching.Length).Where(estimate => IsOpen(Branching[estimate]))];

    /// <summary>A fit that failed has nothing to score.</summary>
    public int[] NextToDo =>
        [.. Enumerable.Range(0, Next.Length).Where(model => IsOpen(Next[model]) && Fits[model] is not { Days: [.., { Value: null }] })];

    public TaskState State(StudyDefinition study) =>
        new(
            Keys.Task,
            FitsToDo,
            BranchingToDo,
            NextToDo,
            Fits.Count(fit => fit is null) + Branching.Count(estimate => estimate is null) + NextToDo.Count(model => Next[model] is null)
                > 0,
            [.. Failures(study.Models, Fits), .. Failures(study.Branching, Branching)]
        );

    /// <summary>Deletes every result that holds a failure, so that it is tried again.</summary>
    public void ForgetFailures()
    {
        Forget(Keys.Fits, Fits, fit => fit.Test?.Error is not null || fit.Next?.Error is not null);
        Forget(Keys.Branching, Branching, _ => false);
        Forget(Keys.Next, Next, _ => false);
    }

    /// <summary>An earlier release stored figures that are not finite as results. They are read as failures.</summary>
    private static Outcome<T> Finite<T>(Outcome<T> outcome, string what, Func<T, IEnumerable<double>> figures)
        where T : class =>
        outcome.Value is null || figures(outcome.Value).All(double.IsFinite)
            ? outcome
            : new(outcome.Day, Error: $"The stored {what} is not finite. Run the study with {OptionName.Retry} to make it again.");

    private static Outcome<ScoreDigest> Checked(Outcome<ScoreDigest> outcome) =>
        Finite(outcome, "log-likelihood", score => [score.LogLikelihood]);

    private static Outcome<BranchingDigest> Checked(Outcome<BranchingDigest> outcome) =>
        Finite(outcome, "estimate", each => [each.SpectralRadius, .. each.Baseline, .. each.Branching.SelectMany(row => row)]);

    private static Outcome<FittedDay> Checked(Outcome<FittedDay> outcome)
    {
        outcome = Finite(outcome, "log-likelihood", each => [each.Fit.Score.LogLikelihood]);
        static Outcome<ScoreDigest>? Score(Outcome<ScoreDigest>? score) => score is null ? null : Checked(score);
        return outcome.Value is { } day ? outcome with { Value = day with { Test = Score(day.Test), Next = Score(day.Next) } } : outcome;
    }

    private static bool IsOpen<T>(Result<T>? result)
        where T : class => result is null || result.Days.Any(day => day.Passing);

    private static IEnumerable<(string, string)> Failures<T>(EstimatorSpec[] estimators, Result<T>?[] results)
        where T : class =>
        estimators
            .Zip(results, (estimator, result) =>
                (estimator.Name, Error: result?.Days.Select(day => day.Error).FirstOrDefault(e => e is not null))
            )
            .Where(failure => failure.Error is not null)!;

    private void Forget<T>(Key[] keys, Result<T>?[] results, Func<T, bool> partlyFailed)
        where T : class
    {
        foreach ((Key key, Result<T>? result) in keys.Zip(results))
        {
            if (result?.Days.Any(day => day.Value is null || partlyFailed(day.Value)) == true)
            {
                File.Delete(_folder.RecordFile(key));
            }
        }
    }

    private Result<T>? Read<T>(Key key, Func<Outcome<T>, Outcome<T>> check)
        where T : class =>
        StoredJson.Read<Result<T>>(_folder.RecordFile(key)) is { } result ? result with { Days = [.. result.Days.Select(check)] } : null;

    private bool HasModelFiles(Key key, Result<FittedDay> fit) =>
        fit
            .Days.Index()
            .All(day =>
                day.Item.Value is not { } fitted
                || (
                    new FileInfo(_folder[StudyFolder.ModelFile(key, day.Index)]) is { Exists: true } file
                    && file.Length == fitted.ModelBytes
                )
            );
}
