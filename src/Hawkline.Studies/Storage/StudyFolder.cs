using System.Text.Json;
using Hawkline.Studies.Definition;
using Hawkline.Text;

namespace Hawkline.Studies.Storage;

/// <summary>
/// The folder that a study writes. Every file appears whole, by a rename, and a result depends on its key alone. So a run may be
/// killed at any moment, and two that store one result store the same bytes.
/// </summary>
internal sealed class StudyFolder(string path)
{
    private const string PlanFile = "study.json";

    private static readonly string[] Tables = ["results", "parameters", "tests", "norms", "radii", "branching"],
        Folders = ["models", "records", "timings", "jobs"];

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string Report => this["report.html"];

    public string Timings => this["timings"];

    public string Jobs => this["jobs"];

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A file of the folder, by the path that the user gave.</summary>
    public string Shown(string name) => Path.Combine(path, name);

    /// <summary>The path of a model file from the folder, with '/' on every system.</summary>
    public static string ModelFile(Key fit, int day) =>
        $"models/{fit.Input}/{fit.Label}-{fit.Digest}{(day == 0 ? "" : "-" + Words.Exact(day + 1))}.json";

    public string RecordFile(Key key) => Path.Combine(Root, "records", key.Input, $"{key.Label}-{key.Digest}.json");

    /// <summary>Whether a study writes this file.</summary>
    public bool Owns(string file) =>
        Path.GetRelativePath(Root, file).Split(Path.DirectorySeparatorChar) switch
        {
            [PlanFile or "report.html" or "lock"] => true,
            [string name] => Path.GetExtension(name) is ".csv" or ".parquet" && Tables.Contains(Path.GetFileNameWithoutExtension(name)),
            [string folder, ..] => Folders.Contains(folder),
            _ => false,
        };

    /// <summary>The plan of the last run, or null if there was none.</summary>
    public StudyDefinition? LastPlan()
    {
        if (File.Exists(Root))
        {
            throw InputException.At(path, "this is a file. Name a folder for the study's results.");
        }

        string file = this[PlanFile];
        if (!File.Exists(file))
        {
            return null;
        }

        return FormatOf(file) is > StudyDefinition.NewestFormat and int later
            ? throw InputException.At(
                file,
                $"this study has format {Words.Count(later)}, and this release reads up to "
                    + $"{Words.Count(StudyDefinition.NewestFormat)}. Update Hawkline."
            )
            : StoredJson.Read<StudyDefinition>(file)
                ?? throw InputException.At(
                    file,
                    "this is not the plan of a study. Use another folder, or delete the file if it is damaged: no result is lost."
                );
    }

    public StudyDefinition Plan() =>
        LastPlan()
        ?? throw InputException.At(
            path,
            $"no study has been run here. Name the folder that 'study run' had as {OptionName.StudyFolder}."
        );

    public void Save(StudyDefinition study) => StoredJson.Write(this[PlanFile], study);

    /// <summary>
    /// Keeps other runs out until it is disposed or the process ends, however it ends. Waits for one that has the folder.
    /// </summary>
    public IDisposable Lock(Action<string>? note, CancellationToken cancellation)
    {
        RefuseOthersFiles();
        Directory.CreateDirectory(Root);
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(this["lock"], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException fault) when (IsHeld(fault))
            {
                if (attempt == 0)
                {
                    note?.Invoke($"another run is using {path}. This one starts when that has ended.");
                }

                cancellation.WaitHandle.WaitOne(200);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    /// <summary>Removes the halves of files that a killed run left. No job may be writing.</summary>
    public void RemovePartialFiles()
    {
        const string Partial = ".hawkline-*";
        foreach (
            string file in Folders
                .Select(name => this[name])
                .Where(Directory.Exists)
                .SelectMany(folder => Directory.GetFiles(folder, Partial, SearchOption.AllDirectories))
                .Concat(Directory.GetFiles(Root, Partial))
        )
        {
            File.Delete(file);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsHeld(IOException fault) => fault.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static int? FormatOf(string file)
    {
        try
        {
            using JsonDocument plan = JsonDocument.Parse(File.ReadAllBytes(file));
            return plan.RootElement.TryGetProperty("format", out JsonElement format) && format.TryGetInt32(out int number) ? number : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The lock is a study's first file, so a table without it is someone else's.</summary>
    private void RefuseOthersFiles()
    {
        if (
            LastPlan() is null
            && Directory.Exists(Root)
            && Directory.EnumerateFiles(Root).FirstOrDefault(Owns) is { } other
            && !File.Exists(this["lock"])
        )
        {
            throw InputException.At(
                other,
                "the study would overwrite this file, which no study wrote. Move it, or use another folder."
            );
        }
    }
}

/// <summary>What one run gave to Slurm. It holds its own copy of the study, since a later run may change that while jobs wait.</summary>
/// <param name="Study">The study as it was.</param>
/// <param name="Jobs">The tasks of each job.</param>
internal sealed record Submission(StudyDefinition Study, int[][] Jobs)
{
    public static string FileIn(StudyFolder folder, string id) => Path.Combine(folder.Jobs, id, "submission.json");
}

/// <summary>What some tasks cost, in seconds of one core. It is kept apart from their results, which do not vary from run to run.</summary>
/// <param name="Estimated">By the formula for a task's cost.</param>
/// <param name="Measured">On the clock, times the threads in use.</param>
internal sealed record Timing(double Estimated, double Measured);
