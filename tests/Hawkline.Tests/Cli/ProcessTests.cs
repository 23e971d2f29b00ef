using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Hawkline.Cli;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>What only a process of its own can show: signals, and the code that it loads.</summary>
[Trait("Kind", "Tool")]
public sealed class ProcessTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ASignalWhileWritingLeavesTheOldFile()
    {
        string old = _scratch.Write("path.csv", "old");

        Interrupt(["simulate", Places.Fixture("models/exp-1d.json"), "--to", "1e9", "--out", old], _ =>
            Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(_scratch.Folder).Length > 1, Patience))
        );

        Assert.Equal([old], Directory.GetFiles(_scratch.Folder));
        Assert.Equal("old", File.ReadAllText(old));
    }

    /// <summary>The write returns only once the command has read more than a pipe holds.</summary>
    [Fact]
    public void ASignalEndsACommandThatWaitsAtAPipe() =>
        Interrupt(["describe", "-"], process => process.StandardInput.Write("time\n" + string.Concat(Enumerable.Repeat("1\n", 200_000))));

    [Theory]
    [InlineData("fit", false)]
    [InlineData("describe", false)]
    [InlineData("describe", true)]
    public void PlottingCodeIsLoadedOnlyForAReport(string command, bool report)
    {
        string[] arguments =
        [
            command,
            Places.Fixture("score/exp/events.csv"),
            .. report ? ["--report", _scratch["a.html"]] : Array.Empty<string>(),
        ];
        var fresh = new FreshContext();
        Assembly tool = fresh.LoadFromAssemblyPath(typeof(App).Assembly.Location);
        object terminal = Activator.CreateInstance(tool.GetType(typeof(Terminal).FullName), TextWriter.Null, TextWriter.Null, Check.Token);

        Assert.Equal(0, tool.GetType(typeof(App).FullName).GetMethod(nameof(App.Run)).Invoke(null, [arguments, terminal]));

        Assert.Equal(report, fresh.Assemblies.Any(assembly => assembly.GetName().Name is "OxyPlot" or "Hawkline.Reports"));
        Assert.DoesNotContain(fresh.Assemblies, assembly => assembly.GetName().Name is "Tomlyn");
    }

    /// <summary>Sends SIGTERM, which is handled as Ctrl-C is. A test run in the background would pass on an ignored SIGINT.</summary>
    private static void Interrupt(string[] arguments, Action<Process> untilBusy)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using Process process = Run.Start([.. Run.Program, .. arguments]);
        try
        {
            untilBusy(process);
            using Process signal = Process.Start("sh", ["-c", "kill -TERM " + process.Id.ToString(CultureInfo.InvariantCulture)]);
            Assert.True(process.WaitForExit(Patience));
            Assert.Equal(App.Interrupted, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) =>
            assemblyName.Name is "OxyPlot" or "Hawkline.Reports" or "Tomlyn"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll"))
                : null;
    }
}
