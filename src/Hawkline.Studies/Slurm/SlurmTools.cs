using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Hawkline.Studies.Slurm;

/// <summary>Calls Slurm's commands. Arguments go as a list, so no shell ever reads them.</summary>
internal static class SlurmTools
{
    /// <summary>
    /// Variables that would make an array of the job that gathers, keep sbatch from returning, or part a job from its log. Those that
    /// choose resources, such as SBATCH_ACCOUNT, are often a site's defaults, and stay. The cluster is always passed as an option.
    /// </summary>
    private static readonly string[] Withheld = ["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SBATCH_ERROR", "SBATCH_CLUSTERS", "SLURM_CLUSTERS"];

    /// <summary>Returns the standard output of a command that succeeds, within the time limit if there is one.</summary>
    public static string Call(string tool, IEnumerable<string> arguments, CancellationToken cancellation, TimeSpan? limit = null)
    {
        cancellation.ThrowIfCancellationRequested();
        var start = new ProcessStartInfo(tool, arguments)
        {
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.Where(IsWithheld).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(limit ?? Timeout.InfiniteTimeSpan);
            using CancellationTokenRegistration stop = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
            Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            if (process.ExitCode == 0)
            {
                return output;
            }

            string cause = deadline.IsCancellationRequested ? "it did not answer" : errors.GetAwaiter().GetResult().Trim();
            throw new JobFailedException($"{tool} failed: {cause.ReplaceLineEndings(" ").TrimEnd('.')}.");
        }
        catch (Win32Exception fault)
        {
            throw new JobFailedException(
                $"{tool} could not be started ({new Win32Exception(fault.NativeErrorCode).Message}). "
                    + $"Run this on a machine that submits to Slurm, or use {OptionName.LocalExecutor}.",
                fault
            );
        }
    }

    /// <summary>Whether the command is not installed (ENOENT), so that trying again is of no use.</summary>
    public static bool IsMissing(JobFailedException fault) => fault.InnerException is Win32Exception { NativeErrorCode: 2 };

    /// <summary>None for the local cluster, whose name is empty.</summary>
    public static string[] ClusterOption(string clusters) => clusters.Length == 0 ? [] : [$"--clusters={clusters}"];

    /// <summary>Where a site hides its configuration, the default is tried, and sbatch says so if that is too large.</summary>
    public static int ArrayLimit(string clusters, CancellationToken cancellation)
    {
        try
        {
            return ArrayLimitIn(Call("scontrol", [.. ClusterOption(clusters), "show", "config"], cancellation));
        }
        catch (JobFailedException)
        {
            return ArrayLimitIn("");
        }
    }

    /// <summary>The most jobs in one array, from the output of <c>scontrol show config</c>. Slurm's default is 1,001.</summary>
    public static int ArrayLimitIn(string configuration)
    {
        string[] words = configuration.Split([' ', '=', ',', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        int? After(string name) =>
            int.TryParse(words.SkipWhile(word => word != name).ElementAtOrDefault(1), CultureInfo.InvariantCulture, out int n) ? n : null;
        return Math.Min(After("MaxArraySize") ?? 1001, After("max_array_tasks") ?? int.MaxValue);
    }

    /// <summary>Most of squeue's variables are filters, which no option can undo.</summary>
    private static bool IsWithheld(string variable) =>
        variable.StartsWith("SQUEUE_", StringComparison.Ordinal) || Withheld.Contains(variable);
}
