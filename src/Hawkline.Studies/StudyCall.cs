using Hawkline.Data.Options;
using Hawkline.Numerics;
using Hawkline.Reports.Output;
using Hawkline.Reports.Pages;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Gathering;
using Hawkline.Studies.Running;
using Hawkline.Studies.Slurm;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies;

/// <summary>The steps of one call of <see cref="Study"/>, with its options, and the notes and warnings that it has given so far.</summary>
internal sealed class StudyCall(StudyOptions? options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    private static readonly OptionSpec[] ReportOptions = [new("report", "FILE.html", ""), new("plots", "DIR", "")];

    private readonly List<string> _notes = [],
        _warnings = [],
        _kept = [];

    public StudyOptions Options { get; } = options ?? new StudyOptions();

    public Execution Execution { get; } = Execution.With(options?.Threads, cancellation);

    /// <summary>Where copies of the report go, by the options' names.</summary>
    private Dictionary<string, string> ReportPaths =>
        new (string Name, string? Path)[] { ("report", Options.Report), ("plots", Options.Plots) }
            .Where(each => each.Path is not null)
            .ToDictionary(each => each.Name, each => each.Path!);

    /// <summary>The same call carried on later, with its messages so far.</summary>
    public StudyCall Resume(IProgress<WorkProgress>? laterProgress, CancellationToken laterCancellation)
    {
        var later = new StudyCall(Options, laterProgress, laterCancellation);
        later._notes.AddRange(_notes);
        later._warnings.AddRange(_warnings);
        later._kept.AddRange(_kept);
        return later;
    }

    public void Note(params IEnumerable<string> notes) => Keep(notes, _notes, Options.OnNote);

    public void Warn(IEnumerable<string> warnings) => Keep(warnings, _warnings, Options.OnWarning);

    public StudySnapshot Snapshot(StudyDefinition study, IReadOnlyList<TaskState> states) =>
        new(study, states, [.. _notes], [.. _warnings]);

    public StudyFile Read(string file, StudyFolder? folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(file);
        _kept.Add(file);
        return StudyFile.Read(file, path => folder is not null && folder.Owns(path), Options.Seed, note => Note(note), cancellation);
    }

    public StudyDefinition Hashed(StudyDefinition study, StudyFolder folder) =>
        InputSearch.Hashed(study, folder.LastPlan(), Execution, progress);

    public TaskState[] States(StudyFolder? folder, StudyDefinition study) => TaskState.OfAll(folder, study, Execution, progress);

    public IDisposable Lock(StudyFolder folder) => folder.Lock(Options.OnNote, cancellation);

    public SlurmQueue Queue(StudyFolder folder) => new(folder, Options.OnNote, cancellation);

    public void RefuseSlurmOptions()
    {
        OptionName? unused =
            Options.Partition is not null ? OptionName.Partition
            : Options.Account is not null ? OptionName.Account
            : Options.Time is not null ? OptionName.Time
            : null;
        if (unused is not null)
        {
            throw new InputException($"{unused} is for Slurm. Add {OptionName.SlurmExecutor}, or leave it out.");
        }
    }

    public SlurmSettings WithOptions(SlurmSettings settings) =>
        settings with
        {
            Partition = Options.Partition ?? settings.Partition,
            Account = Options.Account ?? settings.Account,
            Time = Options.Time is { } time
                ? SlurmSettings.TimeLimit(time) ?? throw Wrong(OptionName.Time, time, SlurmSettings.TimeForms)
                : settings.Time,
            Memory = Options.Memory is { } size
                ? SlurmSettings.MemoryLimit(size) ?? throw Wrong(OptionName.Memory, size, SlurmSettings.MemoryForms)
                : settings.Memory,
        };

    public MemoryBudget Budget() =>
        new(
            Options.Memory is not { } size
                ? MemoryBudget.Default
                : SlurmSettings.BytesIn(size) switch
                {
                    null => throw Wrong(OptionName.Memory, size, SlurmSettings.MemoryForms),
                    0 => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
                    long bytes => bytes,
                }
        );

    /// <summary>Refuses a copy of the report that would replace an input or a table.</summary>
    public void CheckReportPaths(StudyFolder folder, StudyDefinition study)
    {
        _kept.AddRange(study.Inputs.SelectMany(input => input.Files).Select(file => file.Path));
        _kept.AddRange(ResultTables.All.Select(table => folder[$"{table.Name}.csv"]));
        OptionValues.OfKeys(ReportPaths).CheckOutputs(ReportOptions, _kept);
    }

    /// <summary>Hashes the inputs and stores the study in its folder.</summary>
    /// <param name="folder">The folder, whose lock the caller has.</param>
    /// <param name="planned">The study as it was read.</param>
    /// <param name="queued">The folder's jobs in Slurm, or null if they are not known.</param>
    public StudyDefinition Prepare(StudyFolder folder, StudyDefinition planned, QueuedJob[]? queued)
    {
        Note(QueuedJob.Holds(queued ?? []));
        if (queued is [])
        {
            folder.RemovePartialFiles();
        }

        StudyDefinition study = Hashed(planned, folder);
        folder.Save(study);
        if (Options.Retry)
        {
            Execution.For(study.Inputs.Length, (task, _) => new TaskResults(folder, study, task).ForgetFailures());
        }

        return study;
    }

    public void RunTasks(StudyFolder folder, StudyDefinition study, IEnumerable<TaskState> states, MemoryBudget budget)
    {
        using IDisposable wording = StoredWording();
        LocalExecutor.Run(folder, study, states, budget, Execution, progress);
    }

    /// <summary>Times the task of median size on one thread, in a folder that is then removed.</summary>
    public Timing[] Measure(StudyDefinition study)
    {
        int median = study.Tasks.OrderBy(task => study.Inputs[task].Files.Sum(file => file.Bytes)).ElementAt(study.Inputs.Length / 2);
        Timing[] timings = [];
        FrontEnd.InTemporaryFolder(path =>
        {
            var folder = new StudyFolder(path);
            TaskState State() => new TaskResults(folder, study, median).State(study);
            LocalExecutor.Run(folder, study, [State()], new MemoryBudget(long.MaxValue), Execution with { Threads = 1 }, progress);
            Warn(State().Failures.Select(failure => $"{failure.Name} failed: {failure.Error}"));
            timings = [.. CostModel.TimingsIn(folder)];
        });
        return timings;
    }

    /// <summary>Writes the tables, the report and its copies. The caller has the folder's lock.</summary>
    public StudyResult Gather(StudyFolder folder, StudyDefinition study, int ran)
    {
        var gatherer = new Gatherer(folder, study, Execution, progress);
        Report report;
        using (StoredWording())
        {
            gatherer.WriteTables();
            report = gatherer.Report();
            new ReportFiles(folder.Report, plots: null, [], cancellation).Save(report);
        }

        if (ReportPaths.Count > 0)
        {
            new ReportFiles(Options.Report, Options.Plots, [.. _kept, Options.Report ?? folder.Report], cancellation).Save(report);
        }

        Warn(gatherer.Warnings);
        return new StudyResult(Snapshot(study, gatherer.States), folder, ran, [.. gatherer.Tallies], report);
    }

    /// <summary>Submits the tasks that have work and are in no job yet. The caller has the folder's lock.</summary>
    public StudySubmission Submit(StudyFolder folder, StudyDefinition study, TaskState[] states, QueuedJob[] queued, SlurmSettings slurm)
    {
        HashSet<int> covered = QueuedJob.Cover(queued, folder, study);
        TaskState[] open = [.. states.Where(state => state.HasWork)],
            missing = [.. open.Where(state => !covered.Contains(state.Task))];
        var costs = new CostModel(study, CostModel.TimingsIn(folder));
        TaskState[][] jobs = JobPacking.Pack(missing, costs, slurm);
        Warn(JobPacking.Warnings(jobs, costs, slurm));
        (string[] arrays, string gather) =
            jobs.Length == 0 && queued.LastOrDefault(job => job.Job is null) is { } waiting
                ? ([], waiting.Id)
                : new SlurmExecutor(folder, slurm, Options.Command ?? [SlurmExecutor.InstalledCommand()], cancellation).Submit(
                    study,
                    [.. jobs.Select(job => Array.ConvertAll(job, state => state.Task))],
                    queued.Where(job => job.Job is not null).Select(job => job.Id).Distinct(),
                    [.. ReportPaths.SelectMany(each => new[] { new OptionName(each.Key).Flag, Path.GetFullPath(each.Value) })]
                );
        StudySnapshot snapshot = Snapshot(study, states) with { Queued = open.Select(state => state.Task).ToHashSet() };
        return new StudySubmission(snapshot, this, folder, queued)
        {
            Submitted = missing.Length,
            Jobs = jobs.Length,
            ArrayJobs = arrays.AsReadOnly(),
            GatherJob = gather,
        };
    }

    /// <summary>A folder holds the same bytes whoever ran it, so its messages name options as the command does.</summary>
    private static IDisposable StoredWording() => OptionName.WordAs(option => option.Flag);

    private static InputException Wrong(OptionName option, string text, string wanted) =>
        new($"{option} is {Words.Quote(text)}. Give {wanted}.");

    private static void Keep(IEnumerable<string> messages, List<string> kept, Action<string>? tell)
    {
        foreach (string message in messages)
        {
            kept.Add(message);
            tell?.Invoke(message);
        }
    }
}
