using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Hawkline.Cli.Studies.Slurm;

/// <summary>Calls Slurm's commands. Arguments go as a list, so no shell ever reads them.</summary>
internal static class SlurmTools
{
    public static string Call(string tool, IEnumerable<string> arguments, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(tool, arguments)
                {
                    UseShellExecute = false,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            using CancellationTokenRegistration stop = cancellation.Register(process.Kill);
            Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return process.ExitCode == 0
                ? output
                : throw new JobFailedException(
                    $"{tool} failed: {errors.GetAwaiter().GetResult().Trim().ReplaceLineEndings(" ").TrimEnd('.')}."
                );
        }
        catch (Win32Exception fault)
        {
            throw new JobFailedException(
                $"{tool} could not be started ({new Win32Exception(fault.NativeErrorCode).Message}). "
                    + "Run this on a machine that submits to Slurm, or use --executor local."
            );
        }
    }

    /// <summary>Where a site hides its configuration, the default is tried, and sbatch says so if that is too large.</summary>
    public static int ArrayLimit(CancellationToken cancellation)
    {
        try
        {
            return ArrayLimit(Call("scontrol", ["show", "config"], cancellation));
        }
        catch (JobFailedException)
        {
            return ArrayLimit("");
        }
    }

    /// <summary>The most jobs in one array, from the output of <c>scontrol show config</c>. Slurm's default is 1,001.</summary>
    public static int ArrayLimit(string configuration)
    {
        string[] words = configuration.Split([' ', '=', ',', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        int? After(string name) =>
            int.TryParse(words.SkipWhile(word => word != name).ElementAtOrDefault(1), CultureInfo.InvariantCulture, out int n) ? n : null;
        return Math.Min(After("MaxArraySize") ?? 1001, After("max_array_tasks") ?? int.MaxValue);
    }
}
