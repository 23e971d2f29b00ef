using System.Globalization;
using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class ReferenceScoreTests
{
    private static readonly string[] Names =
    [
        "exp",
        "exp-ties",
        "state-kernels",
        "state-kernels-microseconds",
        "exp-factor",
        "table-factor",
        "bins-factor",
        "linear-factor",
        "gauss-cosine",
        "gamma-linear",
        "uniform-triangular-steps",
        "delayed-rayleigh-marks",
        "powerlaw-perceptron",
        "truncated-powerlaw",
        "everything",
    ];

    public static TheoryData<string> Cases => new(Names);

    public static MatrixTheoryData<string, int> CasesAtEachWidth => new(Names, [128, 256, 512]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheCommandGivesTheExpectedDocumentAndResiduals(string name)
    {
        using var scratch = new Scratch();
        JsonNode expected = Expected(name);
        JsonNode actual = Run.Json(
            "score",
            Places.Fixture($"score/{name}/model.json"),
            Places.Fixture($"score/{name}/events.csv"),
            "--from",
            expected["window"]["from"].ToString(),
            "--to",
            expected["window"]["to"].ToString(),
            "--residuals",
            scratch["r.csv"]
        );
        Matches(expected, actual);
        Assert.All(actual["types"].AsArray(), type => Assert.InRange((double)type["ks"]["p"] + (double)type["runs"]["p"], 0, 2));
        ResidualsMatch(name, scratch["r.csv"]);
    }

    [Theory]
    [MemberData(nameof(CasesAtEachWidth))]
    public void EveryVectorWidthMatches(string name, int bits)
    {
        using var scratch = new Scratch();
        JsonNode expected = Expected(name);
        var window = new ReadOptions { From = (decimal)expected["window"]["from"], To = (decimal)expected["window"]["to"] };
        EventData data = EventReader.Read(Places.Fixture($"score/{name}/events.csv"), window, progress: null, Check.Token);
        ModelScore score = Scorer.Score(
            HawkesModel.Load(Places.Fixture($"score/{name}/model.json")),
            data.Episodes,
            full: true,
            Check.Machine(bits)
        );
        Check.Close((double)expected["logLikelihood"], score.LogLikelihood, 1e-6);
        Check.Close((double)expected["leastSquares"], score.LeastSquares, 1e-6);
        EventTable.WriteResiduals(scratch["r.csv"], score, Check.Token);
        ResidualsMatch(name, scratch["r.csv"]);
    }

    private static JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(Places.Fixture($"score/{name}/expected.json")));

    private static void Matches(JsonNode expected, JsonNode actual)
    {
        if (expected is JsonObject members)
        {
            Assert.All(members, member => Matches(member.Value, actual[member.Key]));
        }
        else if (expected is JsonArray items)
        {
            Assert.Equal(items.Count, actual.AsArray().Count);
            Assert.All(items, (item, index) => Matches(item, actual[index]));
        }
        else
        {
            SameCell(expected.ToString(), actual.ToString(), 1e-6);
        }
    }

    private static void ResidualsMatch(string name, string path)
    {
        string[] expected = File.ReadAllLines(Places.Fixture($"score/{name}/expected-residuals.csv")),
            actual = File.ReadAllLines(path);
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual).SelectMany(row => row.First.Split(',').Zip(row.Second.Split(','))), cell =>
            SameCell(cell.First, cell.Second, 1e-5)
        );
    }

    private static void SameCell(string expected, string actual, double tolerance)
    {
        if (double.TryParse(expected, CultureInfo.InvariantCulture, out double number))
        {
            Check.Close(number, double.Parse(actual, CultureInfo.InvariantCulture), tolerance);
        }
        else
        {
            Assert.Equal(expected, actual);
        }
    }
}
