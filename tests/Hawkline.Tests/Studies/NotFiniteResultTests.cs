using System.Text.Json.Nodes;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>A row that is called ok holds numbers, whichever release stored it.</summary>
public sealed class NotFiniteResultTests : IDisposable
{
    private readonly StudyScratch _study = new(StudyScratch.Five[..2]);

    public void Dispose() => _study.Dispose();

    [Fact]
    public void AScoreThatIsNotFiniteIsStoredAsAFailure()
    {
        // The rate rises with x, and the test window's x is so low that its events have no intensity at all.
        IEnumerable<string> rows = Enumerable
            .Range(1, 99)
            .Where(time => time % 10 is not (1 or 3 or 4))
            .Select(time => $"{time},a,{(time < 80 ? time % 10 / 5 : -1_000_000)}\n");
        File.WriteAllText(_study["day.csv"], "time,type,x\n" + string.Concat(rows));
        _study.Define("inputs = \"day.csv\"\nmodels = [\"kernel=none factor=exp(x)\"]\ntest-from = 70\n");

        _study.Complete("out");

        Dictionary<string, string> row = Assert.Single(_study.Table("out/results.csv"));
        Assert.Equal(("ok", ""), (row["status"], row["testLogLikelihood"]));
        Assert.StartsWith("The log-likelihood is not finite.", row["testError"], StringComparison.Ordinal);
        Check.Mentions(row["testError"], "no intensity to 13 of 21 events", "the first at 82,", "That of the other events");
    }

    [Theory]
    [InlineData("fit.score.logLikelihood", "results", "error")]
    [InlineData("test.value.logLikelihood", "results", "testError")]
    [InlineData("logLikelihood", "results", "nextDayError")]
    [InlineData("spectralRadius", "branching", "error")]
    public void AStoredNaNIsAFailureUntilItIsRetried(string key, string table, string column)
    {
        _study.Define(StudyScratch.Plain + "test-from = 70\nbranching = [{ method = \"nphc\", half-width = \"1s\" }]");
        _study.Complete("out");
        string before = File.ReadAllText(_study[$"out/{table}.csv"]);
        string[] path = key.Split('.');
        foreach (string file in Directory.GetFiles(_study["out/records"], "*", SearchOption.AllDirectories))
        {
            JsonNode record = JsonNode.Parse(File.ReadAllText(file));
            if (path[..^1].Aggregate(record["days"][0]["value"], (node, name) => node?[name]) is { } owner && owner[path[^1]] is not null)
            {
                owner[path[^1]] = "NaN";
                File.WriteAllText(file, record.ToJsonString());
            }
        }

        Run.Hawkline("study", "gather", _study["out"]);

        Check.Mentions(_study.Table($"out/{table}.csv")[0][column], "is not finite", "--retry");
        _study.Complete("out", "--retry");
        Assert.Equal(before, File.ReadAllText(_study[$"out/{table}.csv"]));
    }
}
