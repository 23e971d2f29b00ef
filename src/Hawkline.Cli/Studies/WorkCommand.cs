using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;

namespace Hawkline.Cli.Studies.Commands;

/// <summary>
/// <c>hawkline study work</c>: what one job of an array runs. It takes no lock, since it only adds results under their keys.
/// </summary>
internal sealed class WorkCommand()
    : HawklineCommand("study work", "Runs one job of a submission. Slurm calls it.", "results --submission ID --first 0 --index 0")
{
    public override bool IsHidden => true;

    protected override OptionSpec[] OwnOptions =>
        [
            StudyCalls.FolderArgument,
            new("--submission", "ID", "The submission's folder under jobs.") { Required = true },
            new("--first", "N", "The job at which the array starts.") { Required = true },
            new("--index", "N", "The job's place in the array.") { Required = true },
        ];

    public override void Run(Invocation call)
    {
        var folder = new StudyFolder(call.PathOf("DIR"));
        string file = Submission.FileIn(folder, call.Given.Text("--submission")!);
        long job = (long)call.Given.Count("--first", 0)!.Value + call.Given.Count("--index", 0)!.Value;
        (Study study, int[][] jobs) =
            StoredJson.Read<Submission>(file) is { Study.Format: <= Study.NewestFormat } submission && job < submission.Jobs.Length
                ? submission
                : throw new InputException($"{file}: this job is not there. Every node must see the study's folder at the same path.");
        TaskState[] Survey() => [.. jobs[job].Select(task => new TaskResults(folder, study, task).State(study))];
        LocalExecutor.Run(folder, study, Survey(), new MemoryBudget(MemoryBudget.Default), call.Execution, call.Terminal);
        TaskState[] states = Survey();
        call.Show(json => StudyPage.Write(json, study, states, queued: 0), () => StudyPage.Of(study, states, queued: 0));
        StudyCalls.RequireComplete(states);
    }
}
