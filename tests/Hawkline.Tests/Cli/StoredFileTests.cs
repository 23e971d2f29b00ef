using System.Text.Json.Nodes;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>
/// The fixtures are files as the first release wrote them, and every release must open them whole. They are never made again: a new
/// format gets fixtures beside them.
/// </summary>
[Trait("Kind", "Tool")]
public sealed class StoredFileTests : IDisposable
{
    private static readonly string[] Window = ["--from", "34200", "--to", "34320"];

    private readonly Scratch _scratch = new();

    public static string[] ModelFiles => [.. Directory.GetFiles(Places.Fixture("files-1"), "*.json").Order(StringComparer.Ordinal)];

    public static TheoryData<string> Models => [.. ModelFiles.Select(Path.GetFileName)];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void AModelScoresWhatItsFitBlockSaysOnEitherTable(string name)
    {
        JsonNode fit = Stored(name)["fit"];
        foreach (string table in (string[])["events.csv", "events.parquet"])
        {
            JsonNode score = Run.Json(["score", Fixture(name), Fixture(table), .. Window]);

            Assert.Equal((int)fit["events"], (int)score["events"]);
            Assert.All(((string[])["logLikelihood", "transitionLogLikelihood", "leastSquares"]).Where(fit.AsObject().ContainsKey), key =>
                Check.Close((double)fit[key], (double)score[key], 1e-8)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AModelSavesAgainWithNothingLost(string name) =>
        Assert.Empty(Lost(Stored(name), JsonNode.Parse(HawkesModel.Load(Fixture(name)).ToJson())));

    [Fact]
    public void TheModelsHoldEveryKindOfPartAndEncoding()
    {
        JsonNode[] models = [.. ModelFiles.Select(file => Stored(Path.GetFileName(file)))],
            intensities = [.. models.SelectMany(model => model["intensities"].AsArray())];
        static string Kinds(IEnumerable<JsonNode> parts) =>
            string.Join(' ', parts.OfType<JsonObject>().Select(part => (string)part["kind"]).Distinct().Order(StringComparer.Ordinal));

        Assert.Equal(
            "exp gamma gauss powerlaw rayleigh triangular truncated-powerlaw uniform",
            Kinds(intensities.SelectMany(each => each["kernels"].AsArray()))
        );
        Assert.Equal("constant cosine linear state steps", Kinds(intensities.Select(each => each["baseline"])));
        Assert.Equal("bins exp linear table", Kinds(intensities.Select(each => each["factor"])));
        Assert.Equal("categorical perceptron", Kinds(intensities.SelectMany(each => each["impacts"]?.AsArray() ?? [])));
        Assert.Equal(
            "frequency quantiles threshold",
            Kinds(models.SelectMany(model => model["data"]["encodings"].AsObject().Select(each => each.Value)))
        );
    }

    [Theory]
    [InlineData("events.csv")]
    [InlineData("events.parquet")]
    public void ATableOpensWithItsEpisodesItsHaltAndEveryCell(string table)
    {
        JsonNode read = Run.Json(["events", Fixture(table), .. Window, "--out", _scratch["again.csv"]]);

        Assert.Equal((2, 230.0), (read["episodes"].AsArray().Count, (double)read["observedTime"]));
        Assert.Equal(File.ReadAllLines(Fixture("events.csv")), File.ReadAllLines(_scratch["again.csv"]));
    }

    private static string Fixture(string name) => Places.Fixture($"files-1/{name}");

    private static JsonNode Stored(string name) => JsonNode.Parse(File.ReadAllText(Fixture(name)));

    /// <summary>The paths of the values that are gone or changed. A later release may add keys.</summary>
    private static IEnumerable<string> Lost(JsonNode before, JsonNode after) =>
        (before, after) switch
        {
            (JsonObject old, JsonObject now) => old.SelectMany(member =>
                now.ContainsKey(member.Key) ? Lost(member.Value, now[member.Key]) : [$"{old.GetPath()}.{member.Key}"]
            ),
            (JsonArray old, JsonArray now) when old.Count == now.Count => old.Zip(now, Lost).SelectMany(paths => paths),
            _ => JsonNode.DeepEquals(before, after) ? [] : [(before ?? after).GetPath()],
        };
}
