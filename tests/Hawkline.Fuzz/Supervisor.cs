using System.Diagnostics;
using SharpFuzz;

namespace Hawkline.Fuzz;

/// <summary>Runs the loop in an instrumented copy of this program, under a memory cap, and catches what would end or stall it.</summary>
internal static class Supervisor
{
    /// <summary>512 MB, in hexadecimal as the runtime wants it.</summary>
    private const string HeapLimit = "20000000";

    /// <summary>In processor time, so that a busy machine raises no false alarm.</summary>
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(2);

    public static int Run(string target, string minutes, string seed, string folder)
    {
        DirectoryInfo copy = Directory.CreateTempSubdirectory("hawkline-fuzz-");
        try
        {
            var start = new ProcessStartInfo("dotnet", [Instrument(copy.FullName), "--child", target, minutes, seed, folder])
            {
                UseShellExecute = false,
            };
            start.Environment["DOTNET_GCHeapHardLimit"] = HeapLimit;
            using var current = new CurrentInput(folder, target);
            using Process child = Process.Start(start)!;
            if (Watch(child, current) is not { } ending)
            {
                return child.ExitCode;
            }

            string path = Path.Combine(folder, $"{target}-{ending}");
            File.WriteAllBytes(path, current.Bytes);
            Console.WriteLine($"{ending}: {path}");
            return 1;
        }
        finally
        {
            copy.Delete(recursive: true);
        }
    }

    /// <summary>What went wrong, or null if the loop ended by itself.</summary>
    private static string? Watch(Process child, CurrentInput current)
    {
        (long execution, TimeSpan since) = (-1, TimeSpan.Zero);
        while (!child.WaitForExit(250))
        {
            TimeSpan used = ProcessorTime(child);
            if (current.Execution != execution)
            {
                (execution, since) = (current.Execution, used);
            }
            else if (execution > 0 && used - since > Hang)
            {
                child.Kill();
                return "hang";
            }
        }

        return child.ExitCode is 0 or 1 ? null : "crash";
    }

    private static TimeSpan ProcessorTime(Process child)
    {
        try
        {
            child.Refresh();
            return child.TotalProcessorTime;
        }
        catch (InvalidOperationException)
        {
            return TimeSpan.Zero; // It has just ended.
        }
    }

    private static string Instrument(string copy)
    {
        foreach (string file in Directory.EnumerateFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(copy, Path.GetRelativePath(AppContext.BaseDirectory, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }

        foreach (string library in Target.Libraries)
        {
            Fuzzer.Instrument(Path.Combine(copy, library), _ => true, Options.Value);
        }

        return Path.Combine(copy, "Hawkline.Fuzz.dll");
    }
}
