using System.Globalization;
using System.Text.Json.Nodes;
using Hawkline.Numerics;
using Hawkline.Studies.Running;
using Hawkline.Studies.Storage;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

[Trait("Kind", "Tool")]
public sealed class StudyRunTests : IDisposable
{
    private readonly StudyScratch _study = new(StudyScratch.Five);

    public void Dispose() => _study.Dispose();

    [Fact]
    public void RowsAgreeWithFitAndScore()
    {
        _study.Define(StudyScratch.Plain + "from = 0\ntest-from = 70\nto = 100\nbranching = [{ method = \"nphc\", half-width = \"1s\" }]");
        _study.Complete("out");
        List<Dictionary<string, string>> rows = _study.Table("out/results.csv");
        Assert.Equal(
            StudyScratch.Five.SelectMany(day => new[] { $"data/{day}.csv poisson ok", $"data/{day}.csv std-1 ok" }),
            rows.Select(row => $"{row["input"]} {row["model"]} {row["status"]}")
        );
        Assert.Equal(
            ["2024-01-03", "2024-01-05", "", "2024-01-03", ""],
            rows.Where(row => row["model"] == "std-1").Select(row => row["nextDay"])
        );

        (Dictionary<string, string> row, string day) = (rows[3], _study["data/AAA_2024-01-03.csv"]);
        string model = _study["out/" + row["modelFile"]];
        JsonNode fit = Run.Json("fit", day, "--model", "std-1", "--from", "0", "--to", "70"),
            test = Run.Json("score", model, day, "--from", "70", "--to", "100"),
            next = Run.Json("score", model, _study["data/AAA_2024-01-05.csv"], "--from", "0", "--to", "100"),
            branching = Run.Json("branching", day, "--half-width", "1s", "--from", "0", "--to", "70");
        Assert.True(JsonNode.DeepEquals(fit, JsonNode.Parse(File.ReadAllText(model))));
        Assert.Equal((double)fit["fit"]["aic"], Number(row["aic"]));
        Assert.Equal((double)fit["fit"]["logLikelihood"], Number(row["logLikelihood"]));
        Assert.Equal((double)test["logLikelihood"], Number(row["testLogLikelihood"]));
        Assert.Equal((double)next["logLikelihood"], Number(row["nextDayLogLikelihood"]));
        Assert.Equal((double)next["nextTypeAccuracy"], Number(row["nextDayNextTypeAccuracy"]));

        List<Dictionary<string, string>> Own(string table) =>
            _study.Table($"out/{table}.csv").FindAll(each => each["input"] == row["input"] && each.GetValueOrDefault("model") != "poisson");
        Assert.Equal((int)fit["fit"]["parameters"], Own("parameters").Count);
        Assert.Equal(
            Own("parameters").Where(each => each["parameter"] == "weight").Select(each => each["value"]),
            Own("norms").Select(each => each["norm"])
        );
        Assert.Equal((double)branching["branching"][0][1], Number(Own("branching")[1]["branching"]));
        Assert.Equal(["fit", "test", "nextDay"], Own("tests").Select(each => each["sample"]).Distinct());
        Check.Mentions(
            File.ReadAllText(_study["out/report.html"]),
            "How often AIC picks",
            "Kolmogorov-Smirnov",
            "Parameters over time",
            "Parameters by instrument",
            "Daily kernel norms",
            "Pooled residuals: next day",
            "Forecasting the next event",
            "median branching matrix"
        );
    }

    [Fact]
    public void ARerunDoesOnlyWhatIsMissingOrChanged()
    {
        Assert.Equal(5, _study.Complete("out", "--threads", "1"));
        Assert.Equal(0, NewFiles(() => File.SetLastWriteTimeUtc(_study["data/AAA_2024-01-02.csv"], DateTime.UtcNow.AddDays(-1))));
        Assert.Equal(
            0,
            NewFiles(
                () => Directory.Move(_study["data"], _study["moved"]),
                StudyScratch.Plain.Replace("data/", "moved/", StringComparison.Ordinal)
            )
        );
        Assert.Equal(0, NewFiles(() => Directory.Move(_study["moved"], _study["data"])));

        // For each of two models: a model file, its record, and a score on the next day where there is one.
        Assert.Equal(2 * (2 + 1 + 1), NewFiles(() => _study.Simulate("AAA_2024-01-03")));
        Assert.Equal(2 * (2 + 1), NewFiles(() => _study.Simulate("BBB_2024-01-04")));
        string more = StudyScratch.Plain.Replace("\"std-1\"", "\"std-1\", \"kernel=exp cross=none\"", StringComparison.Ordinal);
        Assert.Equal((6 * 2) + 4, NewFiles(() => { }, more));
        _study.Complete("fresh", "--threads", "2", "--memory", "1M");
        Assert.Equal(File.ReadAllText(_study["fresh/results.csv"]), File.ReadAllText(_study["out/results.csv"]));
        Assert.Equal(3 * ((6 * 2) + 4), NewFiles(() => { }, more + "to = 90"));
    }

    [Fact]
    public void LostAndCutFilesAreMadeAgain()
    {
        _study.Complete("whole");
        _study.Complete("out");
        string[] files = [.. _study.Stamps("out").Keys.Select(file => _study["out/" + file])];
        File.Delete(files[0]);
        File.WriteAllText(files[4], "{");
        File.WriteAllText(files[^1], "");
        Assert.Equal((2, 3), ((int)_study.Status("out")["done"], (int)_study.Status("out")["left"]));
        Assert.Equal(3, _study.Complete("out"));
        _study.AssertSame("whole", "out");
    }

    [Fact]
    public void OneBadFileFailsItsOwnRowsOnly()
    {
        File.WriteAllText(_study["data/AAA_2024-01-03.csv"], "time,type\n1,a\nsoon,b\n");
        Run run = _study.RunInto("out");
        Assert.Equal(1, run.Code);
        Check.Mentions(run.Error, "1 of 5 tasks had failures");
        Check.Mentions(run.Output, "4 done, 1 failed, 0 left", "line 3");
        List<Dictionary<string, string>> rows = _study.Table("out/results.csv");
        Assert.Equal(["ok", "ok", "failed", "failed", "ok", "ok", "ok", "ok", "ok", "ok"], rows.Select(row => row["status"]));
        Check.Mentions(rows[2]["error"], "AAA_2024-01-03.csv, line 3", "soon");
        Assert.Equal(rows[2]["error"], rows[0]["nextDayError"]);

        int Ran(params string[] more) => (int)JsonNode.Parse(_study.RunInto("out", ["--json", .. more]).Output)["ran"];
        Assert.Equal((0, 2), (Ran(), Ran("--retry")));
        _study.Simulate("AAA_2024-01-03");
        Assert.Equal(2, _study.Complete("out"));
    }

    [Fact]
    public void AModelThatCannotBeFittedFailsAlone()
    {
        _study.Define("inputs = \"data/B*.csv\"\nmodels = [\"kernel=exp factor=exp(depth)\", \"poisson\"]");
        Assert.Equal(1, _study.RunInto("out").Code);
        Assert.Equal(["failed", "ok", "failed", "ok"], _study.Table("out/results.csv").Select(row => row["status"]));
        Assert.Equal((2, 0), ((int)_study.Status("out")["failed"], (int)_study.Status("out")["left"]));
    }

    [Fact]
    public void TheDaysOfOneInputAreFittedApartOnRequest()
    {
        Run.Json("events", _study["data/AAA_2024-01-02.csv"], _study["data/AAA_2024-01-03.csv"], "--out", _study["AAA_2024-01-02.csv"]);
        _study.Define("inputs = [\"AAA*.csv\", \"data/AAA_2024-01-05.csv\"]\nmodels = \"std-1\"\nby-day = true");
        _study.Complete("joined");
        _study.Define("inputs = \"data/AAA*\"\nmodels = \"std-1\"");
        _study.Complete("apart");
        IEnumerable<string> Scores(string folder) =>
            _study.Table($"{folder}/results.csv").Select(row => $"{row["aic"]} {row["nextDayLogLikelihood"]}");
        Assert.Equal(Scores("apart"), Scores("joined"));
    }

    [Fact]
    public void EachInputIsParsedOnceAndOneThatHasChangedSinceThePlanIsNotStoredAsDone()
    {
        _study.Complete("planned");
        (var study, var folder) = (new StudyFolder(_study["planned"]).Plan(), new StudyFolder(_study["out"]));
        _study.Simulate("BBB_2024-01-03");
        var runner = new TaskRunner(folder, study, Execution.With(1, CancellationToken.None));
        Assert.Equal([true, true, true, true, false], study.Tasks.Select(runner.Run));
        Assert.Equal(5, runner.Reads);
        TaskState changed = new TaskResults(folder, study, 4).State(study);
        Assert.True(changed.HasWork);
        Check.Mentions(changed.Failures[0].Error, "has changed");
    }

    [Fact]
    public void PlanListsWhatIsLeftAndWritesNothing()
    {
        JsonNode plan = Run.Json("study", "plan", _study.File, "--out", _study["out"]);
        Assert.Equal((5, 10, false), ((int)plan["left"], (int)plan["fits"], (bool)plan["measured"]));
        Assert.Equal((double)plan["cpuSeconds"], plan["tasks"].AsArray().Sum(task => (double)task["cpuSeconds"]), 1e-9);
        Assert.False(Path.Exists(_study["out"]));
        Assert.True((bool)Run.Json("study", "plan", _study.File, "--measure")["measured"]);

        _study.Complete("out");
        _study.Simulate("CCC_2024-01-02");
        plan = Run.Json("study", "plan", _study.File, "--out", _study["out"]);
        Assert.Equal((5, 1, 2, true), ((int)plan["done"], (int)plan["left"], (int)plan["fits"], (bool)plan["measured"]));
        Assert.Equal(0, (int)_study.Status("out")["left"]);
        Assert.Equal(1, (int)Run.Json("study", "status", _study.File, "--out", _study["out"])["left"]);
    }

    [Fact]
    public void AStudyNeitherReadsItsOwnTablesNorOverwritesOthers()
    {
        _study.Define("inputs = \"**/*.csv\"\nmodels = \"poisson\"");
        Assert.Equal((5, 0), (_study.Complete("out"), _study.Complete("out")));
        File.WriteAllText(_study["data/results.csv"], "mine");
        _study.RunInto("data").IsRefused("results.csv", "would overwrite");
    }

    [Fact]
    public void TheBudgetHoldsAndLetsATaskTooLargeForItRunAlone()
    {
        var budget = new MemoryBudget(10);
        (long taken, Lock gate) = (0, new Lock());
        List<(long Need, long Taken)> seen = [];
        Thread[] threads =
        [
            .. new long[] { 4, 4, 25, 4, 7, 3, 6, 4 }.Select(need => new Thread(() =>
                budget.Run(need, () => Hold(need), CancellationToken.None)
            )),
        ];
        void Hold(long need)
        {
            lock (gate)
            {
                seen.Add((need, taken += need));
            }

            Thread.Sleep(10);
            lock (gate)
            {
                taken -= need;
            }
        }

        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.Equal(8, seen.Count);
        Assert.All(seen, each => Assert.InRange(each.Taken, each.Need, Math.Max(10, each.Need)));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>The number of files that a run writes or rewrites after a change.</summary>
    private int NewFiles(Action change, string toml = StudyScratch.Plain)
    {
        Dictionary<string, DateTime> before = _study.Stamps("out");
        change();
        _study.Define(toml);
        _study.Complete("out");
        return _study.Stamps("out").Except(before).Count();
    }
}
