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

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    [InlineData("QUIT")]
    [InlineData("XCPU")]
    [InlineData("ALRM")]
    [InlineData("USR1")]
    [InlineData("USR2")]
    public void ASignalWhileWritingLeavesTheOldFile(string signal)
    {
        string old = _scratch.Write("path.csv", "old");

        Run run = Signal(signal, "default", ["simulate", Places.Fixture("models/exp-1d.json"), "--to", "1e9", "--out", old], _ =>
            Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(_scratch.Folder).Length > 1, Patience))
        );

        Assert.Equal(App.Interrupted, run.Code);
        Assert.Equal([old], Directory.GetFiles(_scratch.Folder));
        Assert.Equal("old", File.ReadAllText(old));
    }

    [Fact]
    public void ASignalEndsACommandThatWaitsAtAPipe() =>
        Assert.Equal(App.Interrupted, Signal("TERM", "default", ["describe", "-"], FillPipe).Code);

    [Fact]
    public void AHangUpIsIgnoredUnderNohup()
    {
        Run run = Signal("HUP", "ignore", ["events", "-"], FillPipe);
        Assert.Equal(0, run.Code);
        Check.Mentions(run.Output, "200,000");
    }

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

        Assert.Equal(report, fresh.Assemblies.Any(assembly => assembly.GetName().Name is "OxyPlot"));
        Assert.DoesNotContain(fresh.Assemblies, assembly => assembly.GetName().Name is "Tomlyn");
    }

    /// <summary>The write returns only once the command has read more than a pipe holds.</summary>
    private static void FillPipe(Process process) =>
        process.StandardInput.Write("time\n" + string.Concat(Enumerable.Range(1, 200_000).Select(time => $"{time}\n")));

    /// <summary>The disposition is set, since a test run in the background would pass on an ignored SIGINT and SIGQUIT.</summary>
    private static Run Signal(string signal, string disposition, string[] arguments, Action<Process> untilBusy)
    {
        string[] start = ["env", $"--{disposition}-signal={signal}"];
        Assert.SkipUnless(OperatingSystem.IsLinux() && Run.Finish(Run.Start([.. start, "true"])).Code == 0, "Needs Linux, and GNU's env.");
        Process process = Run.Start([.. start, .. Run.Program, .. arguments]);
        try
        {
            untilBusy(process);
            Run.Finish(Run.Start("sh", "-c", $"kill -s {signal} " + process.Id.ToString(CultureInfo.InvariantCulture)));
            if (disposition == "ignore")
            {
                process.StandardInput.Close();
            }

            Assert.True(process.WaitForExit(Patience));
        }
        finally
        {
            process.Kill();
        }

        return Run.Finish(process);
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) =>
            assemblyName.Name is "OxyPlot" or "Hawkline.Reports" or "Tomlyn"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll"))
                : null;
    }
}
