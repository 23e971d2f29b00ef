using System.Text.Json.Nodes;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class StabilityTests
{
    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 0.6)]
    [InlineData(7, 0.2)]
    [InlineData(12, 0.1)]
    [InlineData(12, 1.0)]
    public void ComparingARadiusAgreesWithFindingIt(int size, double density)
    {
        var random = new RandomStream(size);
        double[] Draw(double share) =>
            [.. Enumerable.Range(0, size).Select(_ => random.NextDouble() < share ? random.NextExponential() : 0)];
        for (int trial = 0; trial < 200; trial++)
        {
            (var radius, double[] scales) = (new ScaledRadius([.. Enumerable.Range(0, size).Select(_ => Draw(density))]), Draw(0.9));
            double exact = radius.At(scales);

            Assert.All(
                [0.3 * exact, 0.9999 * exact, 1.0001 * exact, 3 * exact, 1],
                level => Assert.Equal(level > 0 && exact >= level, level > 0 && radius.Reaches(scales, level))
            );
        }
    }

    [Theory]
    [InlineData("exp", false)]
    [InlineData("exp", true)]
    [InlineData("table", true)]
    [InlineData("none", true)]
    public void TheRadiusAlongTheRowsIsThatOfEachRowInTurn(string factor, bool states)
    {
        HawkesModel model = Model(factor, states);
        EventSeries[] episodes = model.Prepare([Make.Awkward(25_000, 1), Make.Awkward(300, 2)]);
        (double Radius, double Duration)[] rows = [.. episodes.SelectMany(episode => Plain(model, episode))];

        ObservedRadius actual = Stability.Of(new ModelMeans(model, episodes), Check.Execution());

        Assert.InRange(actual.UnstableShare, 0.05, 0.95);
        Check.Close(rows.Sum(row => row.Radius >= 1 ? row.Duration : 0) / rows.Sum(row => row.Duration), actual.UnstableShare, 1e-9);
        Check.Close(rows.Max(row => row.Radius), actual.Largest, 1e-8);
        Assert.Equal(actual, Stability.Of(new ModelMeans(model, episodes), Check.Execution(threads: 3)));
    }

    [Fact]
    public void ColumnsThatAreUnstableOnlyTogetherAreWarnedOf()
    {
        using var files = new Scratch();
        var factor = new ExpFactor([new("x", 0.4), new("y", 0.4)]);
        new HawkesModel([new("a", new ConstantBaseline(1), [new("a", 0.6, new ExpKernel(5))], factor)]).Save(files["model.json"]);
        string table = files.Write("rows.csv", "time,type,x,y\n0,a,1,1\n1,a,1,-1\n2,a,-1,1\n3,a,-1,-1\n4,a,-1,-1\n");

        JsonNode score = Run.Json("score", files["model.json"], table, "--report", files["score.html"]);

        Assert.All(score["endogeneity"]["regimes"].AsArray(), regime => Assert.InRange((double)regime["spectralRadius"], 0, 0.9));
        Assert.Equal(0.25, (double)score["endogeneity"]["observedRadius"]["unstableShare"]);
        Check.Close(0.6 * Math.Exp(0.8), (double)score["endogeneity"]["observedRadius"]["largest"], 1e-9);
        Assert.All(
            [(string)score["warnings"][0], File.ReadAllText(files["score.html"]), Run.Hawkline("score", files["model.json"], table).Output],
            text => Check.Mentions(text, "1 or more for 25.0% of the time, and reaches 1.335")
        );
    }

    [Fact]
    public void AmazonsLargeTradesAreUnstableForOverAQuarterOfTheDay()
    {
        JsonNode fit = Run.Json("fit", Places.RealData("lobster/amzn-day"), "--events", "large-trades")["fit"];

        Assert.Equal(0.28, (double)fit["observedRadius"]["unstableShare"], 0.01);
        Assert.Equal(1.66, (double)fit["observedRadius"]["largest"], 0.01);
        Check.Mentions(fit["warnings"].ToJsonString(), "may explode");
    }

    private static HawkesModel Model(string factor, bool states)
    {
        Factor FactorOf(double sign) =>
            factor switch
            {
                "exp" => new ExpFactor([new("u", 0.3 * sign), new("v", 0.5)]),
                "table" => new TableFactor("lot", [new("odd", 1.5 + (0.5 * sign)), new("round", 0.9)]),
                _ => null,
            };
        IEnumerable<KernelTerm> Terms(string own, string other) =>
            [
                new(own, 0.4, new ExpKernel(3)),
                new(other, 0.25, new ExpKernel(9)),
                new(other, states ? 0.5 : 0, new ExpKernel(1), states ? "y" : null),
            ];

        double[][] even = [.. Make.States.Select(_ => (double[])[0.3, 0.3, 0.4])];
        return new HawkesModel(
            [
                new("a", new ConstantBaseline(1), Terms("a", "b"), FactorOf(1)),
                new("b", new ConstantBaseline(1), Terms("b", "a"), FactorOf(-1)),
            ],
            states ? new StateProcess("state", Make.States, [new("a", even), new("b", even)]) : null
        );
    }

    /// <summary>The larger eigenvalue of each row's own 2 by 2 matrix, and the observed time for which the row holds.</summary>
    private static IEnumerable<(double, double)> Plain(HawkesModel model, EventSeries episode)
    {
        for (int row = 0; row < episode.Rows; row++)
        {
            string Label(string name) => episode.GetColumn(name).TextAt(row);
            double Entry(int target, string source) =>
                (model.Intensities[target].Factor?.At(Label, name => episode.GetColumn(name).NumberAt(row)) ?? 1)
                * model.Intensities[target].Kernels.Where(term => term.Source == source && Applies(term)).Sum(term => term.Weight);
            bool Applies(KernelTerm term) => term.State is null || term.State == Label("state");

            double end = row + 1 < episode.Rows ? Math.Min(episode.To, episode.Times[row + 1]) : episode.To,
                duration = end - Math.Max(episode.From, episode.Times[row]);
            if (duration > 0 && episode.GetColumn("halted").NumberAt(row) == 0)
            {
                (double a, double d) = (Entry(0, "a"), Entry(1, "b"));
                yield return ((a + d + Math.Sqrt(((a - d) * (a - d)) + (4 * Entry(0, "b") * Entry(1, "a")))) / 2, duration);
            }
        }
    }
}
