using System.Globalization;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies.Slurm;

/// <summary>Hands jobs to Slurm as arrays, and one more that gathers the results once they have ended, however they end.</summary>
internal sealed class SlurmExecutor(
    StudyFolder folder,
    SlurmSettings settings,
    IReadOnlyList<string> program,
    CancellationToken cancellation
)
{
    // The scripts never vary. Paths reach them as arguments, which a shell passes on and does not read.
    private const string WorkScript = "#!/bin/sh\nexec \"$@\" --index \"$SLURM_ARRAY_TASK_ID\"\n",
        GatherScript = "#!/bin/sh\nexec \"$@\"\n",
        ClustersFile = "clusters";

    private readonly string _clusters = settings.Clusters ?? ClustersInEnvironment;

    private readonly string _id =
        DateTime.UtcNow.ToString("yyyyMMdd'T'HHmmss_", CultureInfo.InvariantCulture) + Guid.NewGuid().ToString("N")[..8];

    /// <summary>Where this submission's scripts and logs are.</summary>
    public string Home => Path.Combine(folder.Jobs, _id);

    private static string ClustersInEnvironment =>
        Environment.GetEnvironmentVariable("SLURM_CLUSTERS") ?? Environment.GetEnvironmentVariable("SBATCH_CLUSTERS") ?? "";

    /// <summary>The clusters that a submission went to, or nothing for the local one. Without a record, those of the environment.</summary>
    public static string ClustersOf(string home) =>
        Path.Combine(home, ClustersFile) is var file && File.Exists(file) ? File.ReadAllText(file) : ClustersInEnvironment;

    /// <summary>The full path of the <c>hawkline</c> command, since a job need not have the same search path.</summary>
    public static string InstalledCommand() =>
        Environment.GetEnvironmentVariable("HAWKLINE_COMMAND") is { Length: > 0 } command
            ? command
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                .Select(each => Path.GetFullPath(Path.Combine(each, "hawkline")))
                .FirstOrDefault(File.Exists)
                ?? throw new InputException(
                    "Slurm's jobs run the hawkline command, which is not on the path. Install it, or set HAWKLINE_COMMAND to its path."
                );

    /// <summary>Submits the jobs, and returns Slurm's numbers for the arrays and for the job that gathers.</summary>
    /// <param name="study">The study.</param>
    /// <param name="jobs">The tasks of each job.</param>
    /// <param name="earlier">The arrays of earlier runs that have not ended, which the gathering waits for too.</param>
    /// <param name="gathering">Further arguments for <c>study gather</c>.</param>
    public (string[] Arrays, string Gather) Submit(StudyDefinition study, int[][] jobs, IEnumerable<string> earlier, string[] gathering)
    {
        int limit = SlurmTools.ArrayLimit(_clusters, cancellation);
        if (limit < 1)
        {
            throw new JobFailedException(
                $"this cluster allows no job arrays. Run the study with {OptionName.LocalExecutor} inside one job."
            );
        }

        StoredJson.Write(Submission.FileIn(folder, _id), new Submission(study, jobs));
        TextFiles.Write(Path.Combine(Home, ClustersFile), writer => writer.Write(_clusters));
        List<string> arrays = [];
        try
        {
            for (int first = 0; first < jobs.Length; first += limit)
            {
                string range = $"0-{Words.Exact(Math.Min(limit, jobs.Length - first) - 1)}",
                    throttle = settings.MostRunning is { } most ? $"%{Words.Exact(most)}" : "";
                arrays.Add(
                    Batch(first, $"--array={range}{throttle}", ["work", folder.Root, "--submission", _id, "--first", Words.Exact(first)])
                );
            }

            string after = $"--dependency=afterany:{string.Join(':', earlier.Concat(arrays))}";
            return ([.. arrays], Batch(first: null, after, ["gather", folder.Root, .. gathering]));
        }
        catch (JobFailedException fault)
        {
            throw new JobFailedException(
                $"{fault.Message} Check the partition, account and limits, then run the study again"
                    + (arrays.Count == 0 ? "." : $": {Words.Count(arrays.Count, "array")} went in, and will not be submitted twice.")
            );
        }
    }

    /// <summary>
    /// Slurm reads % in the path of a log as a pattern, unless the path has a backslash. Then it reads none, so jobs share one log.
    /// </summary>
    public static string LogPath(string home, string pattern) =>
        home.Contains('\\', StringComparison.Ordinal)
            ? $"{home.Replace("\\", "\\\\", StringComparison.Ordinal)}/jobs.log"
            : $"{home.Replace("%", "%%", StringComparison.Ordinal)}/{pattern}.log";

    private string Batch(int? first, string schedule, string[] command)
    {
        string script = Path.Combine(Home, first is null ? "gather.sh" : "work.sh");
        TextFiles.Write(script, writer => writer.Write(first is null ? GatherScript : WorkScript));
        (string Name, string? Value)[] limits =
        [
            ("partition", settings.Partition),
            ("account", settings.Account),
            ("time", settings.Time),
            ("mem", settings.Memory),
            ("cpus-per-task", Words.Exact(settings.Cpus)),
        ];
        string answer = SlurmTools.Call(
            "sbatch",
            [
                $"--output={LogPath(Home, first is null ? "gather" : "%A_%a")}",
                "--open-mode=append",
                .. limits.Where(limit => limit.Value is not null).Select(limit => $"--{limit.Name}={limit.Value}"),
                .. settings.Options,
                .. SlurmTools.ClusterOption(_clusters),
                "--parsable",
                $"--job-name={QueuedJob.Name(_id, first)}",
                $"--chdir={Home}",
                schedule,
                script,
                .. program,
                "study",
                .. command,
                "--threads",
                Words.Exact(settings.Cpus),
            ],
            cancellation
        );

        // A site's wrapper may print lines before the number, and a federation adds its cluster after it.
        return answer.Trim().Split('\n')[^1].Split(';')[0] is { Length: > 0 } id && id.All(char.IsAsciiDigit)
            ? id
            : throw new JobFailedException($"sbatch answered {Words.Quote(answer.Trim())}, which is not a job's number.");
    }
}
