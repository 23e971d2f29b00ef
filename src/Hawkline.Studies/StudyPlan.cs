using Hawkline.Reports;
using Hawkline.Reports.Output;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Running;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies;

/// <summary>What a run of a study would do, and roughly what it would cost.</summary>
public sealed class StudyPlan : StudyStatus
{
    private readonly CostModel _costs;
    private readonly TaskState[] _open;
    private readonly int _threads;

    internal StudyPlan(StudySnapshot snapshot, CostModel costs, int jobs, int threads)
        : base(snapshot) => (_costs, _open, Jobs, _threads) = (costs, [.. snapshot.States.Where(state => state.HasWork)], jobs, threads);

    /// <summary>How many fits are to be made.</summary>
    public long Fits => _open.Sum(state => (long)state.Fits.Length);

    /// <summary>The estimated seconds of one core for all that is to be done.</summary>
    public double CpuSeconds => _open.Sum(_costs.Seconds);

    /// <summary>Whether that estimate is scaled by tasks that were timed, and does not rest on the files' sizes alone.</summary>
    public bool IsMeasured => _costs.IsMeasured;

    /// <summary>The estimated memory of the largest task.</summary>
    public long TaskBytes => _open.Select(state => _costs.Bytes(state.Task)).DefaultIfEmpty().Max();

    /// <summary>How many jobs of Slurm the tasks would be packed into.</summary>
    public int Jobs { get; }

    /// <inheritdoc/>
    public override Summary Summary() =>
        Summarise(
            json =>
            {
                StudyPage.Write(json, Snapshot);
                json.WriteNumber("fits", Fits);
                json.WriteNumber("cpuSeconds", CpuSeconds);
                json.WriteBoolean("measured", IsMeasured);
                json.WriteNumber("taskBytes", TaskBytes);
                json.WriteNumber("jobs", Jobs);
                StudyPage.WriteTasks(json, Snapshot, state => json.WriteNumber("cpuSeconds", _costs.Seconds(state)));
            },
            () =>
            {
                Page page = StudyPage.Of(Snapshot, _open.Length == 0 ? [] : CostFacts());
                StudyPage.AddFirst(page, "To do", ["input", "instrument", "day", "next day", "fits>", "cost>"], [.. _open.Select(Row)]);
                return page;
            }
        );

    private (string, string)[] CostFacts()
    {
        string basis = IsMeasured ? "scaled by tasks that were timed" : $"from the files' sizes; {OptionName.Measure} does better";
        double here = Math.Max(CpuSeconds / _threads, _open.Max(_costs.Seconds));
        return
        [
            ("Cost", $"{Words.Count(Fits, "fit")}, about {TimeText.Duration(CpuSeconds)} of one core ({basis})"),
            ("Here", $"about {TimeText.Duration(here)} on {Words.Count(_threads, "core")}"),
            ("Slurm", Words.Count(Jobs, "job")),
            ("Memory", $"up to about {Words.Count(TaskBytes >> 20)} MB for a task"),
        ];
    }

    private string[] Row(TaskState state)
    {
        StudyInput input = Snapshot.Study.Inputs[state.Task];
        string next = Snapshot.Study.NextOf(state.Task) is { } task ? Snapshot.Study.Inputs[task].Day : "";
        return [input.Name, input.Instrument, input.Day, next, Words.Count(state.Fits.Length), TimeText.Duration(_costs.Seconds(state))];
    }
}
