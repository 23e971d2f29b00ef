using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;

namespace Hawkline.Cli.Studies.Commands;

/// <summary>
/// <c>hawkline study work</c>: what one job of an array runs. It takes no lock, since it only adds results under their keys.
/// </summary>
internal sealed class WorkCommand : StudySubcommand
{
    public WorkCommand(Terminal terminal)
        : base(
            "work",
            "Runs one job of a submission. Slurm calls it.",
            "results --submission ID --first 0 --index 0",
            FolderArgument,
            terminal
        )
    {
        Hidden = true;
        AddOption("--submission", "ID", "The submission's folder under jobs.", required: true);
        AddOption("--first", "N", "The job at which the array starts.", required: true);
        AddOption("--index", "N", "The job's place in the array.", required: true);
    }

    protected override void Run()
    {
        var folder = new StudyFolder(GivenPath);
        string file = Submission.FileIn(folder, Text("--submission")!);
        long job = Whole("--first", 0, int.MaxValue)!.Value + Whole("--index", 0, int.MaxValue)!.Value;
        (Study study, int[][] jobs) =
            StoredJson.Read<Submission>(file) is { Study.Format: <= StudyFolder.Format } submission && job < submission.Jobs.Length
                ? submission
                : throw new InputException($"{file}: this job is not there. Every node must see the study's folder at the same path.");
        TaskState[] Survey() => [.. jobs[job].Select(task => new TaskResults(folder, study, task).State(study))];
        LocalExecutor.Run(folder, study, Survey(), new MemoryBudget(MemoryBudget.Default), Machine, Terminal);
        TaskState[] states = Survey();
        Print(json => StudyPage.Write(json, study, states, queued: 0), () => StudyPage.Of(study, states, queued: 0));
        if (StudyPage.Shortfall(states) is { } shortfall)
        {
            throw new JobFailedException(shortfall);
        }
    }
}
