using System.Text;
using Hawkline.Studies.Definition;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

[Trait("Kind", "Tool")]
public sealed class StudyFileTests : IDisposable
{
    private readonly StudyScratch _study = new(["AAA_2024-01-02"]);

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("modles = 1", "line 3", "'modles' has no meaning", "models")]
    [InlineData("events = \"all\"", "line 3", "'all'", "pressure")]
    [InlineData("to = 5\ntick = \"wide\"", "line 4", "tick is 'wide'")]
    [InlineData("from = 9\nto = 5", "after")]
    [InlineData("from = 10\ntest-from = 5", "line 4", "between")]
    [InlineData("test-to = 5", "line 3", "test-from")]
    [InlineData("test-from = 5\ntest-to = 9\nto = 7", "line 5", "is not fitted")]
    [InlineData("\nmethod = \"guess\"", "line 4", "method is 'guess'", "mle")]
    [InlineData("branching = [\"nphc\",\n\"nphc\"]", "line 4", "listed twice")]
    [InlineData("[[branching]]\nmethod = \"nphc\"\nhalf-width = \"wide\"", "line 5", "half-width is 'wide'")]
    [InlineData("report-models = \"std-2\"", "line 3", "poisson, std-1")]
    [InlineData("name-pattern = '(?<day>'", "line 3", "regular expression")]
    [InlineData("name-pattern = '(?<day>x)'", "line 3", "does not match", "AAA")]
    [InlineData("time_unit = \"s\"\ntime-unit = \"s\"", "line 4", "twice")]
    [InlineData("ties = “last”", "line 3", "not valid TOML", "straight quotes")]
    [InlineData("ties = [\"last\"]", "line 3", "one value")]
    [InlineData("[slurm]\ntime = \"soon\"", "line 4", "02:00:00")]
    [InlineData("[slurm]\nevents = \"mid\"", "line 4", "above the first")]
    [InlineData("with = \"B=b.csv\"", "line 3", "does not take with", "hawkline events INPUT --with")]
    [InlineData("[joint]\nB = \"b.csv\"", "line 3", "does not take joint", "hawkline events INPUT --joint")]
    [InlineData("method = \"aslsd\"\nsolver = \"guess\"", "line 4", "solver is 'guess'")]
    [InlineData("slurm = true", "line 3", "[slurm]")]
    public void AWrongSettingIsRefusedAtItsLineBeforeAnyWork(string more, params string[] parts) =>
        Refused(StudyScratch.Plain + more, parts);

    [Theory]
    [InlineData("", "no inputs")]
    [InlineData("inputs = \"data\"", "no models")]
    [InlineData("inputs = []\nmodels = \"std-1\"", "line 1", "no inputs")]
    [InlineData("inputs = [\"data/*.csv\",\n\"gone.csv\"]\nmodels = \"std-1\"", "line 2", "gone.csv")]
    [InlineData("inputs = \"data/*.dbn\"\nmodels = \"std-1\"", "line 1", "*.dbn")]
    [InlineData("inputs = \"data/*\"\nmodels = [\"std-1\",\n\"std-x\"]", "line 3", "std-x")]
    [InlineData("inputs = \"data/*\"\n[[models]]\nname = \"a\"", "line 2", "no spec")]
    [InlineData("inputs = \"data/*\"\n[[models]]\nspec = \"std-1\"\nserch = \"local\"", "line 4", "search")]
    public void InputsAndModelsAreChecked(string toml, params string[] parts) => Refused(toml, parts);

    [Fact]
    public void ValuesAndKeysMayBeSpeltAsPeopleSpellThem()
    {
        const string Toml = """
            inputs = 'data\AAA_2024-01-02.csv' # café
            models = ["std-1", { spec = "std-1", method = "em" }, { spec = "std-2", name = "two", search = "normal" }]
            search = "local"
            Time_Unit = "s"
            from = 09:30:00
            testFrom = 50_000
            tick = 0.010
            hidden = false
            """;
        File.WriteAllText(_study.File, Toml.ReplaceLineEndings("\r"), Encoding.Unicode);
        StudyDefinition study = StudyFile.Read(_study.File, _ => false, seed: null, _ => { }, Check.Token).Study;
        Assert.Equal(["from=09:30:00", "tick=0.010", "time-unit=s"], study.Data.Select(option => $"{option.Key}={option.Value}"));
        Assert.Equal(
            ["std-1: local", "std-1 method=em: local", "two: normal"],
            study.Models.Select(model => $"{model.Name}: {model.Options["search"]}")
        );
        Assert.Equal((50_000, "data/AAA_2024-01-02.csv"), (study.TestFrom, study.Inputs.Single().Name));
    }

    [Theory]
    [InlineData("AMZN_2012-06-21_34200000_57600000_message_1.csv", "AMZN 2012-06-21")]
    [InlineData("../raw/BRK.B/2024/20240102.csv.gz", "BRK.B 2024-01-02")]
    [InlineData("2024/01/02/MSFT.parquet", "MSFT 2024-01-02")]
    [InlineData("MSFT/2024/01/02.csv", "MSFT 2024-01-02")]
    [InlineData("2024-01-02_7203.csv", "7203 2024-01-02")]
    [InlineData("trades_2020-01-01_BTCUSDT.csv.gz", "trades_BTCUSDT 2020-01-01")]
    [InlineData("A/xnas-20240102.mbo.dbn.zst|B/xnas-20240102.mbo.dbn.zst", "A/xnas-mbo 2024-01-02|B/xnas-mbo 2024-01-02")]
    [InlineData("day9.csv|day10.csv|AAPL.csv", "day 9|day 10|AAPL ")]
    public void InstrumentsAndDaysAreReadFromPaths(string paths, string names) =>
        Assert.Equal(names.Split('|'), InputNames.Of(paths.Split('|'), pattern: null).Select(name => $"{name.Instrument} {name.Day}"));

    [Fact]
    public void NumberedDaysFollowOneAnotherByTheirNumbers()
    {
        _study.Simulate("x10y");
        _study.Simulate("x9y");
        _study.Define("inputs = \"data/x*\"\nmodels = \"poisson\"\nname-pattern = '(?<instrument>x)(?<day>\\d+)'");
        StudyDefinition study = StudyFile.Read(_study.File, _ => false, seed: null, _ => { }, Check.Token).Study;
        Assert.Equal(["9 1", "10 "], study.Tasks.Select(task => $"{study.Inputs[task].Day} {study.NextOf(task)}"));
    }

    private void Refused(string toml, string[] parts)
    {
        _study.Define(toml);
        _study.RunInto("out").IsRefused(["study.toml", .. parts]);
        Assert.False(Path.Exists(_study["out"]));
    }
}
