using System.Text.Json.Nodes;
using Hawkline.Studies.Slurm;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>What reaches Slurm's commands. Scripts stand in for them, and keep every job waiting in a file for each cluster.</summary>
[Trait("Kind", "Tool")]
public sealed class SlurmStandInTests : IDisposable
{
    private const string Prologue = """
        #!/bin/sh
        cd "$(dirname "$0")"
        cluster=$SLURM_CLUSTERS index=N/A
        for word; do
          case $word in --job-name=*) name=${word#*=};; --array=*) index=0;; --clusters=*) cluster=${word#*=};; esac
        done
        touch "queue-$cluster"

        """;

    private const string Sbatch = """
        { echo "$*"; env | grep ^SBATCH_; } >>sbatch.log
        id=$(($(wc -l <"queue-$cluster") + 1))
        echo "$id-$index-$name-PENDING-None" >>"queue-$cluster"
        echo $id
        """;

    private const string Squeue = """
        if rm flaky 2>/dev/null; then echo 'Socket timed out' >&2; rm "queue-$cluster"; exit 1; fi
        env | grep -q ^SQUEUE_ || cat "queue-$cluster"
        """;

    private readonly StudyScratch _study = new(StudyScratch.Five[..1]);

    private string Submitted => File.ReadAllText(_study["tools/sbatch.log"]);

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("A=1", "SQUEUE_PARTITION=other SQUEUE_NAMES=x SQUEUE_FORMAT2=jobid", "")]
    [InlineData("A=1", "SLURM_CLUSTERS=far", "")]
    [InlineData("SBATCH_CLUSTERS=far", "A=1", "")]
    [InlineData("A=1", "A=1", "options = [\"--clusters=far\"]")]
    public void NoVariableOrClusterHidesTheJobs(string first, string second, string settings)
    {
        _study.Define($"{StudyScratch.Plain}[slurm]\n{settings}");
        int Tasks(string variables) => (int)JsonNode.Parse(Submit(variables, "--json").Output)["submitted"];

        Assert.Equal((1, 0), (Tasks(first), Tasks(second)));
        Assert.Equal(2, Submitted.Split("--parsable").Length - 1);
    }

    [Fact]
    public void SbatchGetsASitesDefaultsAndUnlimitedResources()
    {
        Run run = Submit("SBATCH_ACCOUNT=flow SBATCH_WAIT=1 SBATCH_ARRAY_INX=1-9", "--time", "UNLIMITED", "--memory", "0");

        // A busy machine may be slow enough to get lines of progress.
        Assert.Equal(0, run.Code);
        Assert.All(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.EndsWith("%", line));
        Check.Mentions(Submitted, "--time=UNLIMITED --mem=0 ", "SBATCH_ACCOUNT=flow");
        Assert.DoesNotMatch("SBATCH_WAIT|SBATCH_ARRAY_INX", Submitted);
    }

    /// <summary>The jobs leave the queue during the time-out, without a result.</summary>
    [Fact]
    public void WaitingGathersAfterATimeOut()
    {
        Tool("flaky", "");
        Check.Mentions(Submit("A=1", "--wait").Error, "Socket timed out", "Trying again");
        Assert.Equal(["failed", "failed"], _study.Table("out/results.csv").Select(row => row["status"]));
    }

    [Fact]
    public void ACommandThatHangsIsEnded()
    {
        string tool = Tool("squeue", "sleep 600");
        TimeSpan limit = TimeSpan.FromSeconds(0.2);
        JobFailedException fault = Assert.Throws<JobFailedException>(() => SlurmTools.Call(tool, [], Check.Token, limit));
        Check.Mentions(fault.Message, "did not answer");
    }

    [Fact]
    public void SbatchMayNotBeToldToWait()
    {
        _study.Define($"{StudyScratch.Plain}[slurm]\noptions = [\"--wait\"]");
        Run.Hawkline("study", "plan", _study.File).IsRefused("line 4", "--wait");
    }

    [Fact]
    public void AMemoryOfZeroRunsHereToo() => Assert.Equal(1, _study.Complete("out", "--memory", "0"));

    private string Tool(string name, string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");

        // A shell writes it, since a file that this process has open for writing could not be run while another test starts a program.
        string path = Path.Combine(Directory.CreateDirectory(_study["tools"]).FullName, name);
        Run.Finish(Run.Start("sh", "-c", "printf '%s\\n' \"$1\" >\"$0\" && chmod +x \"$0\"", path, Prologue + script));
        return path;
    }

    private Run Submit(string variables, params string[] more)
    {
        Tool("sbatch", Sbatch);
        Tool("squeue", Squeue);
        Tool("scontrol", "");
        string path = $"PATH={_study["tools"]}:{Environment.GetEnvironmentVariable("PATH")}";
        return Run.Finish(Run.Start(["env", path, .. variables.Split(' '), .. _study.Command("out", ["--executor", "slurm", .. more])]));
    }
}
