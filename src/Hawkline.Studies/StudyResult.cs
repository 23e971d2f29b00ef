using Hawkline.Reports;
using Hawkline.Reports.Output;
using Hawkline.Reports.Pages;
using Hawkline.Studies.Gathering;
using Hawkline.Studies.Storage;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies;

/// <summary>A study whose tables and report have been written. Its summary's page is that report.</summary>
public sealed class StudyResult : StudyStatus
{
    private readonly StudyFolder _folder;
    private readonly ModelTally[] _models;
    private readonly Report _report;

    internal StudyResult(StudySnapshot snapshot, StudyFolder folder, int ran, ModelTally[] models, Report report)
        : base(snapshot) => (_folder, Ran, _models, _report) = (folder, ran, models, report);

    /// <summary>How many tasks this run worked on, or submitted. The others' results were there already.</summary>
    public int Ran { get; }

    /// <summary>
    /// The full path of each table as CSV, by its name, such as <c>results</c>. The same path with <c>.parquet</c> has it as Parquet.
    /// </summary>
    public IReadOnlyDictionary<string, string> TablePaths =>
        ResultTables.All.ToDictionary(table => table.Name, table => _folder[$"{table.Name}.csv"]);

    /// <summary>The full path of the report.</summary>
    public string ReportPath => _folder.Report;

    /// <inheritdoc/>
    public override Summary Summary() =>
        Summarise(
            json =>
            {
                json.WriteString("results", TablePaths["results"]);
                json.WriteString("report", ReportPath);
                json.WriteNumber("ran", Ran);
                StudyPage.Write(json, Snapshot);
            },
            () =>
            {
                Page page = StudyPage.Of(
                    Snapshot,
                    ("Ran now", Words.Count(Ran, "task")),
                    ("Results", _folder.Shown("results.csv")),
                    ("Report", _folder.Shown("report.html"))
                );
                StudyPage.AddModels(page, _models);
                return page;
            },
            _report
        );
}
