using System.Text.Json.Nodes;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

[Trait("Kind", "Tool")]
public sealed class UsageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Table => _scratch.Write("t.csv", "time,type\n1,a\n2,\u001b[31mb\n2.5,a\n4,a\n");

    [Theory]
    [InlineData("fit", "See 'hawkline fit --help'")]
    [InlineData("fitt TABLE", "fitt")]
    [InlineData("fit nowhere.csv", "nowhere.csv: there is no such file")]
    [InlineData("fit TABLE --modle std-1", "no option '--modle'")]
    [InlineData("fit TABLE --model kernel=exp(decay=-2)", "character 18: decay is -2")]
    [InlineData("fit TABLE --model ksd-I-1", "no column 'imbalance_state'")]
    [InlineData("fit TABLE --method magic", "--method is 'magic'")]
    [InlineData("fit TABLE --threads 0", "--threads is '0'")]
    [InlineData("fit TABLE --from noon", "--from is 'noon'")]
    [InlineData("fit TABLE --from 12:75", "--from is '12:75'")]
    [InlineData("fit TABLE --from 3 --to 2", "the window [3, 2) is empty")]
    [InlineData("fit TABLE --ties none", "keep, last or jitter")]
    [InlineData("fit TABLE --events all", "level1, level1-8")]
    [InlineData("fit TABLE --time-unit weeks", "ns, us, ms")]
    [InlineData("fit TABLE --out no/such/m.json", "does not exist")]
    [InlineData("events TABLE --out TABLE", "would overwrite an input")]
    [InlineData("score TABLE TABLE", "t.csv, line 1: this is not valid JSON")]
    [InlineData("simulate TABLE --out s.csv", "--to")]
    [InlineData("fit TABLE --out --json", "--out has no value")]
    [InlineData("events TABLE --out -", "a file's name")]
    [InlineData("study", "See 'hawkline study --help'")]
    [InlineData("study run --oot x --out y", "'hawkline study run --help'")]
    [InlineData("fit TABLE --method nphc", "hawkline branching")]
    [InlineData("fit TABLE --model MODEL", "--start")]
    [InlineData("fit TABLE --model kernel=exp cross=none", "in quotes")]
    [InlineData("fit TABLE --tolerance 0.1", "aslsd or alternating")]
    [InlineData("fit nowhere.csv --method aslsd --steps 0", "from 1 to 1,000,000")]
    [InlineData("compare --model std-1 TABLE", "before --model")]
    [InlineData("score TABLE MODEL", "before the input")]
    [InlineData("score MODEL TABLE --residuals MODEL", "would overwrite an input")]
    [InlineData("score MODEL TABLE --reference OTHER --report OTHER", "would overwrite an input")]
    [InlineData("fit --joint PAIR --out TABLE", "would overwrite an input")]
    [InlineData("forecast MODEL TABLE --horizon 1 --from 2 --to 3", "Give one of them")]
    [InlineData("impact MODEL --paths 1e9", "from 2 to 10,000,000")]
    public void BadUsageGetsExitCodeTwoAndItsMend(string line, string message)
    {
        string Word(string word) =>
            word switch
            {
                "TABLE" => Table,
                "PAIR" => $"A={Table}",
                "MODEL" or "OTHER" => _scratch.Write($"{word}.json", Make.Simple(1, 0.5, 1).ToJson()),
                _ => word,
            };

        Run.Hawkline([.. line.Split(' ').Select(Word)]).IsRefused(message);
    }

    [Fact]
    public void AFitMayReplaceTheModelThatItStartsFrom()
    {
        Run.Json("fit", Table, "--model", "poisson", "--out", _scratch["m.json"]);
        Run.Json("fit", Table, "--model", "std-1", "--start", _scratch["m.json"], "--out", _scratch["m.json"]);
        Check.Mentions(File.ReadAllText(_scratch["m.json"]), "std-1");
    }

    [Fact]
    public void ADocumentRepeatsWhatWentToStandardError()
    {
        Run run = Run.Hawkline("describe", Table, "--from", "5", "--to", "6", "--tick", "1", "--json");
        JsonNode json = JsonNode.Parse(run.Output);
        IEnumerable<string> Lines(string kind) => json[kind + "s"].AsArray().Select(line => $"{kind}: {line}");

        Check.Mentions(run.Error, "--tick had no effect", "holds no events");
        Assert.Equal([.. Lines("note"), .. Lines("warning")], run.Error.TrimEnd().ReplaceLineEndings("\n").Split('\n'));
    }

    [Fact]
    public void EveryListedPresetParses() =>
        Assert.All(Run.Json("models")["presets"].AsArray(), preset =>
            Assert.Equal(
                ((string)preset["spec"]).Replace("N*", "2*", StringComparison.Ordinal),
                ModelSpec.Parse(((string)preset["name"]).Replace("-N", "-2", StringComparison.Ordinal)).Expansion
            )
        );

    [Fact]
    public void ATableGetsTheStandardModelAndWarningsGoToStandardError()
    {
        Run run = Run.Hawkline("fit", Table, "--events", "mid");
        Check.Mentions(run.Output, "std-1", "[1, 4]");
        Check.Mentions(run.Error, "warning: There are too few events", "--events had no effect");
        Assert.DoesNotContain('\u001b', run.Output + run.Error);
    }

    [Fact]
    public void AnExplosionFailsAndLeavesTheOldFile()
    {
        Make.Simple(1, 1.5, 1).Save(_scratch["m.json"]);
        Run run = Run.Hawkline("simulate", _scratch["m.json"], "--to", "1h", "--out", _scratch.Write("s.csv", "old"));
        Assert.Equal((1, "old", 2), (run.Code, File.ReadAllText(_scratch["s.csv"]), Directory.GetFiles(_scratch.Folder).Length));
        Check.Mentions(run.Error, "explosive");
        Check.Mentions(
            Run.Hawkline("simulate", _scratch["m.json"], "--to", "2", "--out", _scratch["s.csv"]).Error,
            "warning: The spectral radius is never below 1.50"
        );
    }

    [Fact]
    public void AnInterruptGivesItsCodeAndLeavesNoFile()
    {
        Run run = Run.With(
            new CancellationToken(canceled: true),
            "simulate",
            Places.Fixture("models/state-kernels-intc.json"),
            "--to",
            "1h",
            "--out",
            _scratch["s.csv"]
        );
        Assert.Equal((130, 0), (run.Code, Directory.GetFiles(_scratch.Folder).Length));
    }

    public void Dispose() => _scratch.Dispose();
}
