using System.Text.Json.Nodes;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.History;

public sealed class AutoTests
{
    [Theory]
    [InlineData("exp-2d", "std-1", 4000)]
    [InlineData("exp-factor-1", "std-1 factor=exp(x1,x2)", 1500)]
    public void OnSimulatedDataItLosesNextToNothingToTheTrueFamily(string design, string family, int length)
    {
        (EventSeries training, EventSeries test) = (
            Make.Path(Places.Model(design), length, 1),
            Make.Path(Places.Model(design), 4 * length, 2)
        );
        double PerEvent(string spec) => Make.Score(Make.Fit(spec, training), test) is var score ? score.LogLikelihood / score.Events : 0;
        Assert.InRange(PerEvent(family) - PerEvent("auto"), -0.005, 0.005);
    }

    [Fact]
    public void ItChoosesAHistoryFactorWhereKernelsFailAndSaysWhatItTried()
    {
        EventSeries series = Flows.Book(3000, 1);
        HawkesModel model = Make.Fit(
            "auto",
            series.With(Column.OfNumbers("sequence", Enumerable.Range(0, series.Rows).Select(row => (double)row)))
        );
        JsonArray tried = JsonNode.Parse(HawkesModel.FromJson(model.ToJson()).ToJson())["fit"]["auto"]["candidates"].AsArray();
        Assert.NotNull(model.History);
        Assert.Superset(new HashSet<string> { model.Fit.Spec, "poisson", "std-1" }, tried.Select(each => (string)each["spec"]).ToHashSet());
        Assert.Equal(
            tried.Select(each => (double)each["heldOutPerEvent"]).OrderDescending(),
            tried.Select(each => (double)each["heldOutPerEvent"])
        );
        Assert.Contains("auto leaves out the columns sequence, since they drift through the window.", model.Fit.Warnings);
    }

    [Theory]
    [InlineData(10, "poisson")]
    [InlineData(300, "std-1")]
    public void ThinDataGetsASmallModel(int length, string spec) =>
        Assert.Equal(spec, Make.Fit("auto", Make.Path(Make.Simple(0.5, 0.5, 10), length)).Fit.Spec);

    [Fact]
    public void NoWordCanFollowIt() => Check.Refuses(() => ModelSpec.Parse("auto cross=none"), "chooses the whole model");

    [Fact]
    [Trait("Kind", "Tool")]
    public void ARejectedFitPointsToItAndItsOwnSummaryShowsTheRunnersUp()
    {
        using var scratch = new Scratch();
        EventSeries series = Flows.Book(2000, 1);
        string data = scratch.Write(
            "flow.csv",
            "time,type,kind\n"
                + string.Concat(
                    series
                        .Texts("kind")
                        .Select((kind, row) => FormattableString.Invariant($"{series.Times[row]},{series.TypeAt(row)},{kind}\n"))
                )
        );
        string regular = scratch.Write("regular.csv", "time\n" + string.Join('\n', Enumerable.Range(1, 200)));
        Check.Mentions(Run.Hawkline("fit", regular).Output, "try --model auto");
        Check.Mentions(Run.Hawkline("fit", data, "--model", "auto").Output, "What auto tried", "chosen", "std-1", "Below 1 is inhibition");
        Run.Hawkline("fit", data, "--model", "auto", "--method", "ls").IsRefused("--method mle");
    }

    /// <summary>The levels are those of a neural point process that was trained on the same windows.</summary>
    [Theory]
    [InlineData("lobster/amzn-day", "14:00", 1.97)]
    [InlineData("lobster/aapl-hour", "10:10", 2.38)]
    [InlineData("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", "23:40", 5.41)]
    public void ItPredictsRealOrderFlowAsWellAsANeuralPointProcess(string path, string split, double level)
    {
        using var scratch = new Scratch();
        string data = Places.RealData(path);
        Run.Json("fit", data, "--model", "auto", "--to", split, "--out", scratch["auto.json"]);
        JsonNode score = Run.Json("score", scratch["auto.json"], data, "--from", split);
        Assert.InRange((double)score["logLikelihood"] / (double)score["events"], level, level + 0.2);
    }
}
