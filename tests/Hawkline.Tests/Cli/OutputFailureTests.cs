using System.Text.Json.Nodes;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>Standard streams that cannot be written, limits on files, and outputs that are not plain files.</summary>
[Trait("Kind", "Tool")]
public sealed class OutputFailureTests : IDisposable
{
    private static readonly string Events = Places.Fixture("score/exp/events.csv");
    private static readonly string[] Simulate = ["simulate", Places.Fixture("models/exp-1d.json"), "--to"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("2>/dev/full")]
    [InlineData("2>&-")]
    [InlineData("2</dev/null")]
    [InlineData("<&- 2>&-")]
    public void AnUnwritableStandardErrorLosesOnlyTheMessages(string redirection)
    {
        string[] fit = ["fit", Events, "--model", "std-1", "--to", "20", "--json"];
        Run plain = Run.Hawkline(fit),
            run = Shell($"\"$@\" --out m.json {redirection} && \"$@\" --unknown {redirection}", fit);

        Check.Mentions(plain.Error, "warning:");
        Assert.Equal((2, plain.Output), (run.Code, run.Output));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(plain.Output), JsonNode.Parse(File.ReadAllText(_scratch["m.json"]))));
    }

    [Theory]
    [InlineData(">&-", "it is closed")]
    [InlineData("<&- >&-", "it is closed")]
    [InlineData(">/dev/full", "No space left")]
    [InlineData("1</dev/null", "Bad file descriptor")]
    public void AnUnwritableStandardOutputFailsOnceTheFilesAreWritten(string redirection, string cause)
    {
        Run run = Shell($"\"$@\" {redirection}", "fit", Events, "--model", "std-1", "--out", "m.json", "--report", "r.html");

        Fails(run, "standard output", cause);
        Assert.Equal(["buy", "sell"], HawkesModel.Load(_scratch["m.json"]).Types);
        Assert.EndsWith("</html>", File.ReadAllText(_scratch["r.html"]).TrimEnd(), StringComparison.Ordinal);
    }

    [Fact]
    public void HelpOnAClosedStandardOutputFailsToo() => Fails(Shell("\"$@\" >&-", "--help"), "standard output");

    [Fact]
    public void AClosedStandardInputIsRefused() => Shell("timeout 100 \"$@\" <&-", "events", "-").IsRefused("standard input is closed");

    /// <summary>The pipe is opened at both ends, and its reading end is then closed.</summary>
    [Fact]
    public void AReaderThatHasLeftIsNoFailure() =>
        Assert.Equal(new Run(0, "", ""), Shell("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; \"$@\" >&4", "models"));

    [Fact]
    public void ATableIsNotMadeForAReaderThatHasLeft() =>
        Fails(Shell("mkfifo pipe; head -n 1 pipe & \"$@\"", [.. Simulate, "1e9", "--out", "pipe"]), "pipe was not written", "Broken pipe");

    /// <summary>The portable runtime would keep its compiled code in a file, which the limit also bounds.</summary>
    [Theory]
    [InlineData("", "path.csv")]
    [InlineData("trap '' XFSZ;", "path.parquet")]
    public void AFileSizeLimitIsNamedAndLeavesTheOldFile(string signal, string name)
    {
        string old = _scratch.Write(name, "old");

        Run run = Shell($"{signal} ulimit -f 100; DOTNET_EnableWriteXorExecute=0 \"$@\"", [.. Simulate, "1e5", "--out", name]);

        Fails(run, $"{name} was not written", "ulimit -f");
        Assert.Equal([old], Directory.GetFiles(_scratch.Folder));
        Assert.Equal("old", File.ReadAllText(old));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void ANamedPipeGetsTheTableAndStaysAPipe(string kind)
    {
        string script = $"mkfifo pipe.{kind}; timeout 100 cat pipe.{kind} >copy & \"$@\" && wait && test -p pipe.{kind}";

        Run run = Shell(script, "events", Events, "--out", $"pipe.{kind}");

        Assert.True(run.Code == 0, run.Error);
        Assert.Equal(File.ReadAllBytes(Table(kind)), File.ReadAllBytes(_scratch["copy"]));
    }

    [Theory]
    [InlineData("\"$@\" --out /dev/stdout | cat >>log")]
    [InlineData("\"$@\" --out /dev/stdout >>log")]
    [InlineData("{ echo before; \"$@\" --out /dev/stdout; } >log")]
    [InlineData("ln -s /dev/stdout link; \"$@\" --out link >>log")]
    [InlineData("\"$@\" --out /proc/self/fd/3 >>log 3>&1")]
    public void ADescriptorGetsTheTableBetweenWhatItHeldAndTheSummary(string script)
    {
        string log = _scratch.Write("log", "before\n");

        Shell(script, "events", Events, "--json");

        string start = "before\n" + File.ReadAllText(Table("csv"));
        Assert.StartsWith(start, File.ReadAllText(log), StringComparison.Ordinal);
        Assert.Equal(200, (int)JsonNode.Parse(File.ReadAllText(log)[start.Length..])["events"]);
    }

    [Fact]
    public void ADescriptorThatWasNotPassedIsNotWritten() =>
        Fails(Shell("\"$@\" 4>&-", "events", Events, "--out", "/dev/fd/4"), "/dev/fd/4 was not written", "closed");

    [Fact]
    public void TheNullDeviceTakesSeveralOutputs() =>
        Assert.Equal(0, Shell("\"$@\"", "fit", Events, "--model", "std-1", "--out", "/dev/null", "--report", "/dev/null").Code);

    [Fact]
    public void AFullDeviceIsNamed() =>
        Fails(Shell("\"$@\"", "events", Events, "--out", "/dev/full"), "/dev/full was not written", "No space left");

    [Fact]
    public void ALinkStaysAndItsTargetIsReplaced()
    {
        const string Links = "mkdir -p real/inner; ln -s real/inner short; ln -s ../t.csv real/inner/link; : >real/t.csv";

        Assert.Equal(0, Shell($"{Links}; \"$@\" && test -L short/link", "events", Events, "--out", "short/link").Code);

        Assert.Equal(File.ReadAllText(Table("csv")), File.ReadAllText(_scratch["real/t.csv"]));
    }

    [Theory]
    [InlineData("ln -s . here", "here/in.csv", "would overwrite an input")]
    [InlineData("ln -s a b; ln -s b a", "a", "symbolic links")]
    public void ALinkToAnInputOrToItselfIsRefused(string links, string path, string cause)
    {
        File.Copy(Events, _scratch["in.csv"]);
        Shell($"{links}; \"$@\"", "events", "in.csv", "--out", path).IsRefused(cause);
    }

    private static void Fails(Run run, params string[] parts)
    {
        Assert.True(run.Code == 1, $"Exit code {run.Code}: {run.Error}");
        Assert.DoesNotContain("Exception", run.Error, StringComparison.Ordinal);
        Check.Mentions(run.Error, parts);
    }

    /// <summary>Runs a script in the scratch folder, with the command and its arguments as "$@".</summary>
    private Run Shell(string script, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's devices.");
        return Run.Finish(Run.Start(["sh", "-c", $"cd \"$0\" || exit; {script}", _scratch.Folder, .. Run.Program, .. arguments]));
    }

    private string Table(string kind)
    {
        Run.Json("events", Events, "--out", _scratch[$"plain.{kind}"]);
        return _scratch[$"plain.{kind}"];
    }
}
