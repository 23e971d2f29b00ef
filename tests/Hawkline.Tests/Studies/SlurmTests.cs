using System.Text.Json.Nodes;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Slurm;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

[Trait("Kind", "Tool")]
public sealed class SlurmTests
{
    private const string Awkward = "it's \"a\" $(touch ran) `touch ran`; 100%j";

    [Fact]
    public void ACancelledTaskIsResumedAndGivesTheLocalResults()
    {
        RequirePrivateSlurm();
        using var study = new StudyScratch([.. StudyScratch.Five[..3], $"{Awkward} 1"], home: Awkward);
        const string Settings = StudyScratch.Plain + "[slurm]\naccount = \"flow\"\ntime = \"7m\"\njob-length = \"1ms\"\n";
        study.Define(Settings + "options = [\"--hold\"]");
        study.Complete("local");

        JsonNode first = Run.Json(study.Arguments("out", "--executor", "slurm"));
        string[] arrays = [.. first["arrayJobs"].AsArray().Select(id => (string)id)];
        int limit = SlurmTools.ArrayLimit(clusters: "", Check.Token);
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

    [Fact]
    public void AJobHeldAsSpecialExitIsNotSubmittedAgain()
    {
        RequirePrivateSlurm();
        using var study = new StudyScratch(StudyScratch.Five[..1]);

        // The worker is a script that sleeps, so the job still runs when it is put back.
        File.WriteAllText(study["sleep"], "#!/bin/sh\nexec sleep 600\n");
        Run.Finish(Run.Start("chmod", "+x", study["sleep"]));
        string[] command = study.Command("out", "--executor", "slurm", "--time", "UNLIMITED", "--memory", "0", "--json");
        JsonNode Submit(string variable) => JsonNode.Parse(Run.Finish(Run.Start(["env", variable, .. command])).Output);

        JsonNode first = Submit($"HAWKLINE_COMMAND={study["sleep"]}");
        string job = (string)first["arrayJobs"][0];
        try
        {
            Until(job, "RUNNING");
            Slurm("scontrol", "requeuehold", "State=SpecialExit", job);
            Until(job, "SPECIAL_EXIT");
            JsonNode second = Submit("SQUEUE_PARTITION=other");
            Assert.Equal((0, 1), ((int)second["submitted"], (int)second["queued"]));
            Assert.Equal((string)first["gatherJob"], (string)second["gatherJob"]);
            Check.Mentions(second["notes"].ToString(), $"scontrol release {job}");
        }
        finally
        {
            Slurm("scancel", (string)first["gatherJob"], job);
        }
    }

    [Theory]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters     = (null)\n", 4001)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500,defer\n", 500)]
    [InlineData("", 1001)]
    public void TheArrayLimitIsTheLowerOfSlurmsTwo(string configuration, int limit) =>
        Assert.Equal(limit, SlurmTools.ArrayLimitIn(configuration));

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
    [InlineData("0", "0", 0.0)]
    [InlineData("UNLIMITED", "UNLIMITED", 0.0)]
    [InlineData("infinite", "infinite", 0.0)]
    [InlineData("-1", "-1", 0.0)]
    [InlineData("-2", null, null)]
    [InlineData("1:2-3", null, null)]
    [InlineData("soon", null, null)]
    public void TimeLimitsAreReadAsSlurmReadsThem(string text, string? limit, double? seconds) =>
        Assert.Equal((limit, seconds), (SlurmSettings.TimeLimit(text), SlurmSettings.SecondsIn(limit)));

    [Theory]
    [InlineData("4G", "4G")]
    [InlineData("500", "500")]
    [InlineData("1.5 GB", "1536M")]
    [InlineData("2GiB", "2048M")]
    [InlineData("0", "0")]
    [InlineData("0G", "0G")]
    [InlineData("-1", null)]
    [InlineData("lots", null)]
    [InlineData("", null)]
    public void MemoryIsPassedOnInSlurmsSpelling(string text, string? limit) => Assert.Equal(limit, SlurmSettings.MemoryLimit(text));

    /// <summary>A shared cluster must never get a test's jobs.</summary>
    private static void RequirePrivateSlurm() =>
        Assert.SkipUnless(
            (Environment.GetEnvironmentVariable("SLURM_CONF") ?? "/etc/slurm/slurm.conf") is var file
                && File.Exists(file)
                && File.ReadAllText(file).Contains("(127.0.0.1)", StringComparison.Ordinal)
                && Run.Finish(Run.Start("env", "scontrol", "ping")).Output.Contains("UP", StringComparison.Ordinal),
            "Needs a Slurm on this machine's loopback address. '.ci/slurm dotnet test' starts one."
        );

    private static void Until(string job, string state)
    {
        for (int wait = 0; Slurm("squeue", "--noheader", $"--jobs={job}", "--format=%T").Trim() != state; wait++)
        {
            Assert.True(wait < 1200, $"Job {job} never became {state}.");
            Thread.Sleep(250);
        }
    }

    private static string Slurm(string tool, params string[] arguments) =>
        SlurmTools.Call(tool, arguments, TestContext.Current.CancellationToken);
}
