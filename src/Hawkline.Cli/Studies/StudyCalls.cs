using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Gathering;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;
using Hawkline.Reports.Output;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary>What the study commands share.</summary>
internal static class StudyCalls
{
    public static OptionSpec FileArgument => OptionSpec.Argument("FILE.toml", "The study file.");

    public static OptionSpec FolderArgument => OptionSpec.Argument("DIR", "The study's folder.");

    public static OptionSpec Seed => OptionSpec.Seed with { Help = "The seed of all random numbers, in place of the one in the file." };

    /// <summary>The value of an argument that must be there.</summary>
    public static string PathOf(this Invocation call, string argument) =>
        call.Given.Text(argument) is { Length: > 0 } path ? path : throw call.Misuse("Give a path.");

    public static StudyFolder? OutFolder(this Invocation call) =>
        call.Given.Text("--out") is not { } path ? null
        : path.Length > 0 ? new StudyFolder(path)
        : throw call.Given.Wrong("--out", "a folder");

    public static StudyFile ReadStudy(this Invocation call, string path, StudyFolder? folder) =>
        StudyFile.Read(
            path,
            file => folder is not null && folder.Owns(file),
            call.Given.Has("--seed") ? call.Given.Seed : null,
            note => call.Note(note),
            call.Cancellation
        );

    public static Study Hashed(this Invocation call, Study study, StudyFolder folder) =>
        InputSearch.Hashed(study, folder.LastPlan(), call.Execution, call.Terminal);

    /// <summary>Refuses a copy of the report that would replace an input or a table.</summary>
    public static void CheckReport(this Invocation call, StudyFolder folder, Study study) =>
        call.Outputs.Check([
            .. study.Inputs.SelectMany(input => input.Files).Select(file => file.Path),
            .. ResultTables.All.Select(table => folder[$"{table.Name}.csv"]),
        ]);

    /// <summary>Writes the tables and the report, says what came of the study, and fails if any row did.</summary>
    public static void Gather(this Invocation call, StudyFolder folder, Study study, int ran)
    {
        var gatherer = new Gatherer(folder, study, call.Execution, call.Terminal);
        gatherer.WriteTables();
        Report report = gatherer.Report();
        new ReportFiles(folder.Report, plots: null, [], call.Cancellation).Save(report);
        call.Outputs.Report(files => files.Save(report));
        call.Warn(gatherer.Warnings);
        call.Show(
            json =>
            {
                json.WriteString("results", folder["results.csv"]);
                json.WriteString("report", folder.Report);
                json.WriteNumber("ran", ran);
                StudyPage.Write(json, study, gatherer.States, queued: 0);
            },
            () =>
            {
                Page page = StudyPage.Of(
                    study,
                    gatherer.States,
                    queued: 0,
                    ("Ran now", Words.Count(ran, "task")),
                    ("Results", folder.Shown("results.csv")),
                    ("Report", folder.Shown("report.html"))
                );
                StudyPage.AddModels(page, gatherer.Tallies);
                return page;
            }
        );
        RequireComplete(gatherer.States);
    }

    public static void RequireComplete(IReadOnlyList<TaskState> states)
    {
        if (StudyPage.Shortfall(states) is { } shortfall)
        {
            throw new JobFailedException(shortfall);
        }
    }
}
