using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

/// <summary>
/// The fixture is a folder as the first release wrote it. It must never be regenerated: a new format gets a fixture beside it.
/// </summary>
[Trait("Kind", "Tool")]
public sealed class StudyFormatTests : IDisposable
{
    private readonly StudyScratch _study = new([]);

    public StudyFormatTests()
    {
        string fixture = Places.Fixture("study-1");
        foreach (string file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            string copy = _study[Path.GetRelativePath(fixture, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy, overwrite: true);
        }
    }

    public void Dispose() => _study.Dispose();

    [Fact]
    public void AFolderOfTheFirstFormatOpensWithoutItsInputsAndKeepsItsColumns()
    {
        string[] tables = ["results", "parameters", "tests", "norms", "radii", "branching"];
        var written = tables.Select(table => _study.Table($"out/{table}.csv")).ToList();
        Directory.Delete(_study["data"], recursive: true);
        Run.Json("study", "gather", _study["out"]);
        foreach ((string table, List<Dictionary<string, string>> before) in tables.Zip(written))
        {
            Assert.NotEmpty(before);
            Assert.Equal(
                before.SelectMany(row => row),
                _study.Table($"out/{table}.csv").SelectMany(row => row.Where(cell => before[0].ContainsKey(cell.Key)))
            );
        }
    }

    [Fact]
    public void ItsKeysStillHold() => Assert.Equal(0, _study.Complete("out"));

    [Fact]
    public void ALaterFormatIsLeftAlone()
    {
        File.WriteAllText(_study["out/study.json"], "{ \"format\": 2 }");
        _study.RunInto("out").IsRefused("format 2", "Update Hawkline");
        Assert.Equal("{ \"format\": 2 }", File.ReadAllText(_study["out/study.json"]));
    }
}
