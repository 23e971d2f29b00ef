using System.CommandLine;
using System.Text.Json;
using Hawkline.Cli.Commands;
using Hawkline.Cli.Output;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Gathering;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Numerics;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary>What the study commands share. Each takes one path.</summary>
internal abstract class StudySubcommand : HawklineCommand
{
    private readonly Argument<string> _path;

    protected StudySubcommand(string name, string description, string example, (string Name, string Meaning) path, Terminal terminal)
        : base(name, description, example, terminal)
    {
        Description = $"{description}\nExample: hawkline study {name} {example}";
        Arguments.Add(_path = new Argument<string>(path.Name) { Description = path.Meaning });
    }

    protected static (string, string) FileArgument => ("FILE.toml", "The study file.");

    protected static (string, string) FolderArgument => ("DIR", "The study's folder.");

    protected Machine Machine => Machine.With(Threads, Terminal.Cancellation);

    protected bool HasPath => Text(_path.Name) is { Length: > 0 };

    protected string GivenPath => HasPath ? Text(_path.Name)! : throw new InputException($"Give a path. See '{App.PathOf(this)} --help'.");

    protected StudyFolder? OutFolder =>
        Text("--out") is not { } path ? null
        : path.Length > 0 ? new StudyFolder(path)
        : throw Wrong("--out", "a folder");

    protected void AddStudySeed() => AddSeed("In place of the seed at the top of the file.");

    protected StudyFile ReadFile(StudyFolder? folder) =>
        StudyFile.Read(GivenPath, folder, Seed(), note => Terminal.Tell("note", note), Terminal.Cancellation);

    protected Study Hashed(Study study, StudyFolder folder) => InputSearch.Hashed(study, folder.LastPlan(), Machine, Terminal);

    protected void Print(Action<Utf8JsonWriter> json, Func<Page> page) =>
        Terminal.Output.Write(Json ? JsonWriting.Document(json) : Terminal.Plain(page().ToString()));

    /// <summary>Writes the tables and the report, says what came of the study, and fails if any row did.</summary>
    protected void Gather(StudyFolder folder, Study study, int ran)
    {
        var gatherer = new Gatherer(folder, study, Machine, Terminal);
        gatherer.WriteTables();
        Report report = gatherer.Report();
        new ReportFiles(folder.Report, plots: null, [], Terminal.Cancellation).Save(report);
        this.WriteReport(Kept(folder, study), files => files.Save(report));
        Terminal.Tell("warning", gatherer.Warnings);
        Conclude(folder, study, gatherer.States, ran, page => StudyPage.AddModels(page, gatherer.Tallies));
    }

    protected void Conclude(StudyFolder folder, Study study, IReadOnlyList<TaskState> states, int ran, Action<Page>? more = null)
    {
        Print(
            json =>
            {
                json.WriteString("results", folder["results.csv"]);
                json.WriteString("report", folder.Report);
                json.WriteNumber("ran", ran);
                StudyPage.Write(json, study, states, queued: 0);
            },
            () =>
            {
                Page page = StudyPage.Of(
                    study,
                    states,
                    queued: 0,
                    ("Ran now", Words.Count(ran, "task")),
                    ("Results", folder["results.csv"]),
                    ("Report", folder.Report)
                );
                more?.Invoke(page);
                return page;
            }
        );
        if (StudyPage.Shortfall(states) is { } shortfall)
        {
            throw new JobFailedException(shortfall);
        }
    }

    /// <summary>The files that a copy of the report may not replace.</summary>
    protected IEnumerable<string> Kept(StudyFolder folder, Study study) =>
        [
            GivenPath,
            .. study.Inputs.SelectMany(input => input.Files).Select(file => file.Path),
            .. ResultTables.All.Select(table => folder[$"{table.Name}.csv"]),
        ];
}
