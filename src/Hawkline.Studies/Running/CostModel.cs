using Hawkline.Data.OrderBooks;
using Hawkline.Models.Specs;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;

namespace Hawkline.Studies.Running;

/// <summary>
/// Estimates a task's time and memory from the size of its files and of its models, without reading them. The time is then scaled
/// by what tasks of the same folder have really cost.
/// </summary>
internal sealed class CostModel
{
    // Rough seconds and bytes for a row of a level-1 LOBSTER pair. The times are scaled to the totals of bench/study.py.
    private const double BytesInRow = 70,
        Reading = 1.4e-6,
        Scoring = 1.4e-6,
        FittingTerm = 2.8e-6,
        Estimating = 4e-6,
        MemoryOfRow = 400;

    // What any fit and any task cost, however little the data.
    private const double LeastSeconds = 0.007,
        LeastMemory = 16 << 20;

    private const int Compression = 8;

    private readonly StudyDefinition _study;
    private readonly double[] _fitting;

    /// <summary>How many inputs each file holds: one, unless it is an archive.</summary>
    private readonly Dictionary<string, int> _inputsPerFile;

    public CostModel(StudyDefinition study, IEnumerable<Timing> timings)
    {
        Timing[] all = [.. timings.Where(timing => timing.Estimated > 0)];
        double types = study.Data.TryGetValue("events", out string? scheme) ? Scheme.Named(scheme).Types.Length : 2;
        (_study, IsMeasured) = (study, all.Length > 0);
        _inputsPerFile = study.Inputs.SelectMany(input => input.Files).CountBy(file => file.Path).ToDictionary();
        _fitting = [.. study.Models.Select(model => Scoring + (FittingTerm * Size(ModelSpec.Parse(model.Spec), types)))];
        Scale = IsMeasured ? all.Sum(timing => timing.Measured) / all.Sum(timing => timing.Estimated) : 1;
    }

    public bool IsMeasured { get; }

    public double Scale { get; }

    public static IEnumerable<Timing> TimingsIn(StudyFolder? folder) =>
        Directory.Exists(folder?.Timings)
            ? Directory.GetFiles(folder.Timings, "*.json").Select(StoredJson.Read<Timing>).OfType<Timing>()
            : [];

    /// <summary>The seconds of one core for what is left of a task.</summary>
    public double Seconds(TaskState state) => Scale * Formula(state);

    public double Formula(TaskState state) =>
        (state.Fits.Length + state.Branching.Length == 0 ? 0 : Reading * Rows(state.Task))
        + (Rows(state.Task) * (state.Fits.Sum(model => _fitting[model]) + (Estimating * state.Branching.Length)))
        + (LeastSeconds * (state.Fits.Length + state.Branching.Length))
        + (_study.NextOf(state.Task) is { } next ? Rows(next) * Scoring * state.Next.Length : 0);

    /// <summary>The peak while a task runs, when it holds its own day and the next.</summary>
    public long Bytes(int task) => (long)(LeastMemory + (MemoryOfRow * (Rows(task) + (_study.NextOf(task) is { } next ? Rows(next) : 0))));

    /// <summary>One for a plain exponential term between two types.</summary>
    private static double Size(ModelSpec spec, double types) =>
        (spec.Terms.Count * (spec.KernelState is null ? 1 : 3) * (spec.Cross ? types / 2 : 1)) + (0.5 * spec.Columns.Count());

    private double Rows(int task) =>
        _study
            .Inputs[task]
            .Files.Sum(file =>
                (double)file.Bytes
                * (Path.GetExtension(file.Path).ToUpperInvariant() is ".GZ" or ".ZST" or ".ZIP" or ".7Z" or ".PARQUET" ? Compression : 1)
                / _inputsPerFile[file.Path]
            ) / BytesInRow;
}
