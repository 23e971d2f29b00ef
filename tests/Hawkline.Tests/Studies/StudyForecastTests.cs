using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

[Trait("Kind", "Tool")]
public sealed partial class StudyForecastTests : IDisposable
{
    private readonly StudyScratch _study = new(["AAA_2024-01-02", "AAA_2024-01-03"]);

    public StudyForecastTests()
    {
        _study.Define("inputs = [\"data/*.csv\"]\nmodels = [\"std-1\"]\n");
        _study.Complete("out");
    }

    public void Dispose() => _study.Dispose();

    [Fact]
    public void BothAccuraciesAreThoseOfScore()
    {
        Dictionary<string, string> row = _study.Table("out/results.csv")[0];
        JsonNode score = Run.Json("score", _study[$"out/{row["modelFile"]}"], _study["data/AAA_2024-01-03.csv"]);
        double Cell(string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
        Assert.Equal((double)score["nextTypeAccuracy"], Cell("nextDayNextTypeAccuracy"));
        Assert.Equal((double)score["nextTypeForecastAccuracy"], Cell("nextDayNextTypeForecastAccuracy"));
        Check.Mentions(File.ReadAllText(_study["out/report.html"]), "std-1 forecasts the next event");
    }

    [Fact]
    public void AStoredScoreWithNoForecastIsNotSetAgainstTheRules()
    {
        foreach (string file in Directory.GetFiles(_study["out"], "*.json", SearchOption.AllDirectories))
        {
            File.WriteAllText(file, ForecastKeys().Replace(File.ReadAllText(file), ""));
        }

        Run.Json("study", "gather", _study["out"]);
        Dictionary<string, string> row = _study.Table("out/results.csv")[0];
        Assert.Empty(row["nextDayNextTypeForecastAccuracy"]);
        Assert.NotEmpty(row["nextDayNextTypeAccuracy"]);
        string page = File.ReadAllText(_study["out/report.html"]);
        Check.Mentions(page, "no forecast of the next type in 1 score");
        Assert.DoesNotContain("percentage points", page, StringComparison.Ordinal);
    }

    [GeneratedRegex(",\"(imbalanceF|f)orecastAccuracy\":[^,}]*", RegexOptions.ExplicitCapture, 1000)]
    private static partial Regex ForecastKeys();
}
