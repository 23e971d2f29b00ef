using System.Globalization;
using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Tests.Support;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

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
        "relu",
        "relu-shapes",
        "relu-three-scales",
        "softplus",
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
        Assert.All(expected["types"].AsArray(), (type, at) =>
        {
            JsonNode tested = actual["types"][at];
            Assert.Equal(ExactKsTail((int)type["events"], (double)type["ks"]["statistic"]), (double)tested["ks"]["p"], 1e-3);
            Assert.Equal(1, (double)tested["runs"]["p"] / (2 * Normal.CDF(0, 1, -Math.Abs((double)type["runs"]["z"]))), 1e-6);
        });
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
            Check.Execution(bits)
        );
        Check.Close((double)expected["logLikelihood"], score.LogLikelihood, 1e-6);
        Check.Close((double)expected["leastSquares"], score.LeastSquares, 1e-6);
        EventTable.WriteResiduals(scratch["r.csv"], score, Check.Token);
        ResidualsMatch(name, scratch["r.csv"]);
    }

    private static JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(Places.Fixture($"score/{name}/expected.json")));

    /// <summary>Durbin's matrix formula, as in Marsaglia, Tsang and Wang, "Evaluating Kolmogorov's distribution".</summary>
    private static double ExactKsTail(int n, double distance)
    {
        int k = (int)(n * distance) + 1,
            last = (2 * k) - 2;
        double h = k - (n * distance);
        Matrix<double> steps = Matrix<double>.Build.Dense(last + 1, last + 1, (i, j) =>
        {
            int order = i - j + 1;
            double edges = (j == 0 ? Math.Pow(h, order) : 0) + (i == last ? Math.Pow(h, order) : 0),
                corner = j == 0 && i == last ? Math.Pow(Math.Max(0, (2 * h) - 1), order) : 0;
            return order < 0 ? 0 : (1 - edges + corner) / SpecialFunctions.Factorial(order);
        });
        return 1 - (steps.Power(n)[k - 1, k - 1] * Math.Exp(SpecialFunctions.FactorialLn(n) - (n * Math.Log(n))));
    }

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
        if (!expected[0].EndsWith(",exogenous", StringComparison.Ordinal))
        {
            // Under a link no event is the offspring of another, so that column is empty.
            Assert.All(actual.Skip(1), row => Assert.EndsWith(",", row, StringComparison.Ordinal));
            actual = Array.ConvertAll(actual, row => row[..row.LastIndexOf(',')]);
        }

        Assert.Equal(expected.Select(row => row.Split(',').Length), actual.Select(row => row.Split(',').Length));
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
