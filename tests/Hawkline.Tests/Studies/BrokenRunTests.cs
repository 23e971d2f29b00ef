using System.Diagnostics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>Runs in processes of their own that are killed, run out of room, or meet each other.</summary>
[Trait("Kind", "Tool")]
public sealed class BrokenRunTests : IDisposable
{
    private readonly StudyScratch _study = new([.. Enumerable.Range(10, 20).Select(day => $"AAA_2024-01-{day}")]);

    public BrokenRunTests() => _study.Complete("unbroken");

    public void Dispose() => _study.Dispose();

    [Fact]
    public void AStudyThatIsKilledAgainAndAgainEndsAsAnUnbrokenOne()
    {
        // Moments are drawn by the number of files, since times would fall elsewhere on every machine. The last is among the tables.
        var random = new Random(1);
        int stored = _study.Stamps("unbroken").Count,
            killed = 0;
        foreach (int files in Enumerable.Range(0, 4).Select(_ => random.Next(1, stored - 20)).Order().Append(stored + 6))
        {
            Process run = Run.Start(_study.Command("out"));
            while (
                !run.HasExited
                && (!Directory.Exists(_study["out"]) || Directory.GetFiles(_study["out"], "*", SearchOption.AllDirectories).Length < files)
            )
            {
                Thread.Sleep(2);
            }

            run.Kill();
            killed += Run.Finish(run).Code == 0 ? 0 : 1;
        }

        Assert.InRange(killed, 2, 5);
        _study.Complete("out");
        _study.AssertSame("unbroken", "out");
    }

    [Fact]
    public void AStudyThatFillsTheDiskSaysSoAndEndsAsAnUnbrokenOne()
    {
        Directory.CreateDirectory(_study["disk"]);
        string[] privately = ["unshare", "--map-root-user", "--mount", "sh", "-c"];
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && Run.Finish(Run.Start(["env", .. privately, "mount -t tmpfs none \"$0\"", _study["disk"]])).Code == 0,
            "Needs Linux, and the right to mount a small tmpfs in a private namespace."
        );

        // Each small file takes a page. The disk fills among the fits, then among the tables, and then has room.
        const string Script = """
            mount -t tmpfs none "$0" || exit
            for pages in $1; do
              mount -o remount,nr_blocks=$pages "$0"
              (shift; "$@" >/dev/null)
              echo $?
            done
            cp -r "$0/out" "$0/../out"
            """;
        int stored = _study.Stamps("unbroken").Count;
        Run runs = Run.Finish(
            Run.Start([.. privately, Script, _study["disk"], $"{stored / 3} {stored + 12} 10000", .. _study.Command("disk/out")])
        );
        Assert.Equal("1\n1\n0\n", runs.Output);
        Check.Mentions(runs.Error, ".json was not written", "the tables in", "free space");
        Assert.DoesNotContain("Exception", runs.Error, StringComparison.Ordinal);
        _study.AssertSame("unbroken", "out");
    }

    [Fact]
    public void TwoRunsOnOneFolderDoTheWorkOnce()
    {
        Process[] both = [Run.Start(_study.Command("out", "--json")), Run.Start(_study.Command("out", "--json"))];
        Run[] runs = Array.ConvertAll(both, Run.Finish);
        Assert.All(runs, run => Assert.True(run.Code == 0, run.Error));
        Assert.Equal([0, 20], runs.Select(run => (int)System.Text.Json.Nodes.JsonNode.Parse(run.Output)["ran"]).Order());
        _study.AssertSame("unbroken", "out");
    }
}
