using System.Text.Json;
using Hawkline.Reports.Output;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies;

/// <summary>What the summaries and the report say about a study and how far it has come.</summary>
internal static class StudyPage
{
    private const int MostListed = 20;

    public static IEnumerable<(string, string)> Facts(StudyDefinition study)
    {
        int instruments = study.Inputs.DistinctBy(input => input.Instrument).Count();
        (string, string)[] facts =
        [
            ("Inputs", $"{Words.Count(study.Inputs.Length)}, of {Words.Count(instruments, "instrument")}"),
            ("Data", string.Join(", ", study.Data.Select(option => $"{option.Key} = {option.Value}"))),
            (
                "Test",
                study.TestFrom is { } from
                    ? $"from {TimeText.Exact(from)}{(study.TestTo is { } to ? $" to {TimeText.Exact(to)}" : "")}"
                    : ""
            ),
            ("Models", study.Models.Length > 0 ? Words.List(study.Models.Select(model => model.Name), 8) : ""),
            ("Branching", study.Branching.Length > 0 ? Words.List(study.Branching.Select(estimate => estimate.Name), 8) : ""),
        ];
        return facts.Where(fact => fact.Item2.Length > 0);
    }

    /// <summary>The facts, the count of tasks in each state, and the first failures.</summary>
    public static Page Of(StudySnapshot snapshot, params IEnumerable<(string, string)> facts)
    {
        (StudyDefinition study, IReadOnlyList<TaskState> states, int queued) = (snapshot.Study, snapshot.States, snapshot.Queued.Count);
        string counts = string.Join(", ", Counts(states).Select(count => $"{Words.Count(count.Tasks)} {count.Status}"));
        string slurm = queued > 0 ? $", of which Slurm has {Words.Count(queued)}" : "";
        var page = new Page([.. Facts(study), ("Tasks", counts + slurm), .. facts]);
        AddFirst(page, "Failed", ["input", "models", "cause"], [.. Failures(study, states)]);
        return page;
    }

    public static void AddFirst(Page page, string title, string[] headings, string[][] rows)
    {
        page.Table(title, headings, rows.Take(MostListed));
        if (rows.Length > MostListed)
        {
            page.Line($"and {Words.Count(rows.Length - MostListed)} more; {OptionName.Json} lists them all");
        }
    }

    public static void AddModels(Page page, IEnumerable<ModelTally> models)
    {
        page.Table(
            "Models, from the one that AIC picks most often",
            ["model", "days>", "picked>", "pass KS>", "next day: points over 'last'>", "not converged>"],
            ModelTally
                .Ranked(models)
                .Select(model =>
                    new[]
                    {
                        model.Name,
                        Words.Count(model.Days),
                        Words.Count(model.Picked),
                        Words.Percent(model[ScoredOn.Fit].KsPassRate, 0),
                        model[ScoredOn.Next].OverLast is { Count: > 0 } gains ? Words.Fixed(100 * gains.Average(), 1) : "",
                        model.NotConverged > 0 ? Words.Count(model.NotConverged) : "",
                    }
                )
        );
    }

    /// <summary>A row for each input and cause.</summary>
    public static IEnumerable<string[]> Failures(StudyDefinition study, IEnumerable<TaskState> states) =>
        from state in states
        from cause in state.Failures.GroupBy(failure => failure.Error, failure => failure.Name)
        let all = cause.Count() == study.Models.Length + study.Branching.Length
        select new[] { study.Inputs[state.Task].Name, all ? "all" : Words.List(cause, 3), cause.Key };

    /// <summary>What keeps the study from being complete, or null.</summary>
    public static string? Shortfall(IReadOnlyList<TaskState> states)
    {
        (int failed, int left) = (states.Count(state => state.Failures.Length > 0), states.Count(state => state.IsLeft));
        string Of(int tasks) => $"{Words.Count(tasks)} of {Words.Count(states.Count, "task")}";
        string?[] parts =
        [
            failed > 0 ? $"{Of(failed)} had failures, whose causes are in the tables' column 'error'." : null,
            left > 0 ? $"{Of(left)} did not finish. Run the study again to do what is missing." : null,
        ];
        return failed + left == 0 ? null : string.Join(' ', parts.OfType<string>());
    }

    public static void Write(Utf8JsonWriter json, StudySnapshot snapshot)
    {
        (StudyDefinition study, IReadOnlyList<TaskState> states) = (snapshot.Study, snapshot.States);
        json.WriteNumber("total", states.Count);
        foreach ((string status, int tasks) in Counts(states))
        {
            json.WriteNumber(status, tasks);
        }

        json.WriteNumber("queued", snapshot.Queued.Count);
        json.WriteObjects("failures", states.SelectMany(state => state.Failures, (state, failure) => (state.Task, failure)), each =>
        {
            json.WriteString("input", study.Inputs[each.Task].Name);
            json.WriteString("model", each.failure.Name);
            json.WriteString("error", each.failure.Error);
        });
    }

    /// <summary>Lists every task.</summary>
    public static void WriteTasks(Utf8JsonWriter json, StudySnapshot snapshot, Action<TaskState>? more = null) =>
        json.WriteObjects("tasks", snapshot.States, state =>
        {
            StudyInput input = snapshot.Study.Inputs[state.Task];
            json.WriteString("input", input.Name);
            json.WriteString("instrument", input.Instrument);
            json.WriteString("day", input.Day);
            json.WriteString("status", state.Status);
            more?.Invoke(state);
        });

    private static IEnumerable<(string Status, int Tasks)> Counts(IReadOnlyList<TaskState> states) =>
        ((string[])["done", "failed", "left"]).Select(status => (status, states.Count(state => state.Status == status)));
}

/// <summary>A study and its tasks as a call found or left them, with that call's messages.</summary>
internal sealed record StudySnapshot(StudyDefinition Study, IReadOnlyList<TaskState> States, string[] Notes, string[] Warnings)
{
    /// <summary>The tasks that are in a job of Slurm that waits or runs.</summary>
    public IReadOnlySet<int> Queued { get; init; } = new HashSet<int>();
}
