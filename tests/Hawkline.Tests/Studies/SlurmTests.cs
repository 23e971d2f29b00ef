using System.Text.Json.Nodes;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

[Trait("Kind", "Tool")]
public sealed class SlurmTests
{
    private const string Awkward = "it's \"a\" $(touch ran) `touch ran`; 100%j";

    [Fact]
    public void ACancelledTaskIsResumedAndGivesTheLocalResults()
    {
        // A shared cluster must never get a test's jobs.
        Assert.SkipUnless(
            (Environment.GetEnvironmentVariable("SLURM_CONF") ?? "/etc/slurm/slurm.conf") is var file
                && File.Exists(file)
                && File.ReadAllText(file).Contains("(127.0.0.1)", StringComparison.Ordinal)
                && Run.Finish(Run.Start("env", "scontrol", "ping")).Output.Contains("UP", StringComparison.Ordinal),
            "Needs a Slurm on this machine's loopback address. '.ci/slurm dotnet test' starts one."
        );
        using var study = new StudyScratch([.. StudyScratch.Five[..3], $"{Awkward} 1"], home: Awkward);
        const string Settings = StudyScratch.Plain + "[slurm]\naccount = \"flow\"\ntime = \"7m\"\njob-length = \"1ms\"\n";
        study.Define(Settings + "options = [\"--hold\"]");
        study.Complete("local");

        JsonNode first = Run.Json(study.Arguments("out", "--executor", "slurm"));
        string[] arrays = [.. first["arrayJobs"].AsArray().Select(id => (string)id)];
        int limit = SlurmTools.ArrayLimit(Check.Token);
        Assert.Equal((4, (4 + limit - 1) / limit), ((int)first["jobs"], arrays.Length));
        Check.Mentions(Slurm("scontrol", "show", "job", arrays[0]), "Account=flow", "TimeLimit=00:07:00");
        Assert.Equal(0, (int)Run.Json(study.Arguments("out", "--executor", "slurm"))["submitted"]);

        Slurm("scancel", $"{arrays[0]}_1");
        Assert.Equal((4, 3), ((int)study.Status("out")["left"], (int)study.Status("out")["queued"]));
        string all = string.Join(',', arrays.Append((string)first["gatherJob"]));
        Slurm("scontrol", "release", all);
        for (int wait = 0; wait < 1200 && Slurm("squeue", "--noheader", $"--jobs={all}").Length > 0; wait++)
        {
            Thread.Sleep(250);
        }

        Assert.Equal(["ok", "ok", "failed", "failed", "ok", "ok", "ok", "ok"], study.Table("out/results.csv").Select(row => row["status"]));
        Assert.Equal((3, 1), ((int)study.Status("out")["done"], (int)study.Status("out")["left"]));

        study.Define(Settings);
        Assert.Equal(1, study.Complete("out", "--executor", "slurm", "--wait"));
        study.AssertSame("local", "out");
        Assert.Equal(3 + 1 + 2, Directory.GetFiles(study["out/jobs"], "*.log", SearchOption.AllDirectories).Length);
        Assert.Empty(Directory.GetFiles(study[".."], "ran", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters     = (null)\n", 4001)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500,defer\n", 500)]
    [InlineData("", 1001)]
    public void TheArrayLimitIsTheLowerOfSlurmsTwo(string configuration, int limit) =>
        Assert.Equal(limit, SlurmTools.ArrayLimit(configuration));

    [Theory]
    [InlineData("", 1)]
    [InlineData("job-length = \"1ms\"", 5)]
    [InlineData("job-length = \"1ms\"\nmax-jobs = 2", 2)]
    public void ShortTasksArePackedTogether(string settings, int jobs)
    {
        using var study = new StudyScratch(StudyScratch.Five);
        study.Define($"{StudyScratch.Plain}[slurm]\n{settings}");
        Assert.Equal(jobs, (int)Run.Json("study", "plan", study.File)["jobs"]);
    }

    [Theory]
    [InlineData("30", "30", 1800.0)]
    [InlineData("2:30", "2:30", 150.0)]
    [InlineData("02:00:00", "02:00:00", 7200.0)]
    [InlineData("1-12", "1-12", 129_600.0)]
    [InlineData("1.5h", "90", 5400.0)]
    [InlineData("1:2-3", null, null)]
    [InlineData("soon", null, null)]
    public void TimeLimitsAreReadAsSlurmReadsThem(string text, string? limit, double? seconds) =>
        Assert.Equal((limit, seconds), (SlurmSettings.TimeLimit(text), SlurmSettings.SecondsIn(limit)));

    [Theory]
    [InlineData("4G", "4G")]
    [InlineData("500", "500")]
    [InlineData("1.5 GB", "1536M")]
    [InlineData("2GiB", "2048M")]
    [InlineData("lots", null)]
    [InlineData("", null)]
    public void MemoryIsPassedOnInSlurmsSpelling(string text, string? limit) => Assert.Equal(limit, SlurmSettings.MemoryLimit(text));

    private static string Slurm(string tool, params string[] arguments) =>
        SlurmTools.Call(tool, arguments, TestContext.Current.CancellationToken);
}
