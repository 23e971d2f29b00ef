using Hawkline.Data.Output;
using Hawkline.Numerics;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Studies;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies.Gathering;

/// <summary>
/// Makes the tables and the report from the stored results alone, in the study's order, and so the same whoever ran what.
/// </summary>
internal sealed class Gatherer(StudyFolder folder, StudyDefinition study, Execution execution, IProgress<WorkProgress>? progress)
{
    private const int DetailedModels = 2;

    private readonly Dictionary<string, ModelTally> _tallies = study.Models.ToDictionary(
        model => model.Name,
        model => new ModelTally(model.Name)
    );
    private readonly Dictionary<string, ModelHistory> _estimates = study.Branching.ToDictionary(
        each => each.Name,
        each => new ModelHistory(each.Name)
    );
    private readonly List<TaskState> _states = [];

    /// <summary>The first warning of each input that has any.</summary>
    private readonly List<string> _doubtful = [];
    private int _unscored;

    public IReadOnlyList<TaskState> States => _states;

    public IEnumerable<ModelTally> Tallies => study.Models.Select(model => _tallies[model.Name]);

    public IEnumerable<string> Warnings =>
        _doubtful
            .Take(1)
            .Select(first => $"{Words.Count(_doubtful.Count, "input")} may have been misread; see results.csv. The first: {first}")
            .Concat(Unscored);

    private IEnumerable<string> Unscored =>
        _unscored == 0
            ? []
            :
            [
                $"{Words.Count(_unscored, "score")} on a test window or a next day could not be made. "
                    + "See testError and nextDayError in results.csv.",
            ];

    /// <summary>Writes every table in both formats, in one pass over the results.</summary>
    public void WriteTables()
    {
        try
        {
            Open([]);
        }
        catch (IOException fault)
        {
            throw new JobFailedException(
                $"the tables in {folder.Root} were not written ({fault.GetBaseException().Message.Split(" : ")[0].TrimEnd('.')}). "
                    + "Check the folder's permissions and free space, and run the study again: no fit is lost."
            );
        }
    }

    /// <summary>The report, once the tables are written. It reads the results of the models that it shows in detail once more.</summary>
    public Report Report()
    {
        string[] names =
            study.Detailed.Length > 0 ? study.Detailed : [.. ModelTally.Ranked(Tallies).Take(DetailedModels).Select(model => model.Name)];
        Dictionary<string, ModelHistory> details = names.Distinct().ToDictionary(name => name, name => new ModelHistory(name));
        StudyDefinition shown = study with { Models = [.. study.Models.Where(model => details.ContainsKey(model.Name))], Branching = [] };
        foreach (FitRow row in TaskRows.All(folder, shown, execution).SelectMany(task => task.Fits).Where(row => row.Error is null))
        {
            details[row.Estimator.Name].Add(row.Input.Instrument, row.Day, row.Model!, row.Fit!);
        }

        Report report = StudyReport.Of(
            study.Title,
            StudyPage.Facts(study),
            [.. Tallies],
            details.Values,
            _estimates.Values,
            StudyPage.Failures(study, _states)
        );
        report.Warn(StudyPage.Shortfall(_states) is { } shortfall ? [shortfall, .. Warnings] : Warnings);
        return report;
    }

    /// <summary>A file is open only inside the call that writes it, so the calls nest.</summary>
    private void Open(TableWriter[] open)
    {
        if (open.Length < 2 * ResultTables.All.Count)
        {
            ResultTable table = ResultTables.All[open.Length / 2];
            TableWriter.Write(folder[table.Name + (open.Length % 2 == 0 ? ".csv" : ".parquet")], table.Fields, next =>
                Open([.. open, next])
            );
            return;
        }

        foreach (TaskRows task in TaskRows.All(folder, study, execution))
        {
            foreach ((ResultTable table, TableWriter[] formats) in ResultTables.All.Zip(open.Chunk(2)))
            {
                table.Write(task, formats);
            }

            Count(task);
            progress?.Report(new WorkProgress("gathering", (double)_states.Count / study.Inputs.Length));
        }
    }

    private void Count(TaskRows task)
    {
        _states.Add(task.State);
        _doubtful.AddRange(task.Fits.Concat<Row>(task.Branching).SelectMany(row => row.InputWarnings).Take(1));
        foreach (
            IGrouping<(string Instrument, string), FitRow> day in task
                .Fits.Where(row => row.Error is null)
                .GroupBy(row => (row.Input.Instrument, row.Day))
        )
        {
            ModelTally.AddDay(
                day.Key.Instrument,
                [.. day.Select(row => (_tallies[row.Estimator.Name], row.Model!.Fit!.Aic, row.Model.Fit.Converged))]
            );
        }

        foreach (FitRow row in task.Fits)
        {
            _unscored += (row.Test?.Error is null ? 0 : 1) + (row.Next?.Error is null ? 0 : 1);
            foreach (ScoredOn sample in Enum.GetValues<ScoredOn>())
            {
                _tallies[row.Estimator.Name][sample].Add(row[sample]);
            }
        }

        foreach (BranchingRow row in task.Branching.Where(row => row.Error is null))
        {
            _estimates[row.Estimator.Name].Add(row.Input.Instrument, row.Day, row.Estimate!);
        }
    }
}
