using System.Text.Json.Nodes;
using Hawkline.Declustering;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Prices;

public sealed class DeclustererTests
{
    [Theory]
    [MemberData(nameof(Designs.All), MemberType = typeof(Designs))]
    public void TheLikeliestParentIsTheBestOfAllEarlierEvents(int design)
    {
        HawkesModel model = Designs.Model(design);
        EventSeries path = Designs.Path(model, 25, design);
        var episode = new DeclusteredEpisode(model, path, Check.Execution());
        TypeScore scored = Make.Score(model, path).Types[0];
        Assert.Equal(scored.Exogenous.ToArray(), episode.Exogenous.Where((_, at) => path.Codes[episode.Rows[at]] == 0), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        foreach ((int at, (int parent, double probability)) in episode.Parents(Check.Execution()).Index())
        {
            int row = episode.Rows[at];
            TypeIntensity target = model.Intensities[path.Codes[row]];
            double[] added = [.. Enumerable.Range(0, row).Select(source => Added(target, path, source, path.Times[row])), 0];
            Assert.Equal(added.Max(), parent < 0 ? 0 : added[parent], 1e-12 * added.Max());
            Assert.Equal(parent < 0 ? 0 : (1 - episode.Exogenous[at]) * added.Max() / added.Sum(), probability, 1e-6);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(22)]
    public void OnSimulatedPathsTheProbabilitiesAreCalibrated(int design)
    {
        HawkesModel model = Designs.Model(design);
        EventSeries path = Designs.Path(model, 1000, 1, parents: true);
        var result = new DeclusteredEvents(
            model,
            [path],
            new()
            {
                Paths = 2,
                Labels = "parent",
                Positive = "0",
            },
            Check.Execution()
        );
        Assert.All([.. result.Calibration.Reliability(10), .. result.Labelled.Reliability(10)], bin =>
            Assert.Equal(bin.Probability, bin.Share, 3.7 * Math.Sqrt(bin.Probability * (1 - bin.Probability) / bin.Events))
        );
        Assert.Equal(result.Calibration.RocArea.Value, result.Labelled.RocArea.Value, 0.025);

        DeclusteredEpisode episode = result.Episodes[0];
        (int Row, double Probability)[] parents = episode.Parents(Check.Execution());
        int right = episode
            .Texts("parent")
            .Zip(parents)
            .Count(pair => pair.Second.Row >= 0 && pair.First == path.GetColumn("id").TextAt(pair.Second.Row));
        Assert.Equal(parents.Sum(parent => parent.Probability), right, 4 * Math.Sqrt(right));
    }

    [Fact]
    public void TheScoresAgreeWithCountingEveryPair()
    {
        var random = new RandomStream(1);
        (double Probability, bool Exogenous)[] events =
        [
            .. Enumerable.Range(0, 300).Select(_ => random.Next(11) / 10.0).Select(chance => (chance, random.NextDouble() < chance)),
        ];
        var score = new ClassifierScore(events.Select(each => each.Probability), events.Select(each => each.Exogenous));
        IEnumerable<int> orders =
            from positive in events.Where(each => each.Exogenous)
            from negative in events.Where(each => !each.Exogenous)
            select positive.Probability.CompareTo(negative.Probability);
        Assert.Equal((orders.Average() + 1) / 2, score.RocArea.Value, 1e-12);

        double F2(double threshold)
        {
            double hits = events.Count(each => each.Exogenous && each.Probability >= threshold),
                precision = hits / events.Count(each => each.Probability >= threshold),
                recall = hits / events.Count(each => each.Exogenous);
            Assert.Equal((precision, recall), (score.AtThreshold(threshold).Precision, score.AtThreshold(threshold).Recall));
            return 5 * precision * recall / ((4 * precision) + recall);
        }

        Assert.Equal(events.Max(each => F2(each.Probability)), score.AtThreshold(score.BestThreshold(2)).FBeta(2), 1e-12);
    }

    [Fact]
    public void TheTableNumbersParentsInTheHistoryAndTiesAreNoParents()
    {
        using var files = new Scratch();
        Make.Simple(1, 0.5, 2).Save(files["model.json"]);
        string input = files.Write("in.csv", "time,type,known\n1,a,1\n2,a,0\n2,a,\n90,a,1\n");
        string[] command = ["decluster", files["model.json"], input, "--from", "1.5", "--paths", "2"];
        JsonNode json = Run.Json([.. command, "--threshold", "0.9", "--labels", "known", "--out", files["out.csv"]]);
        string[][] rows = [.. File.ReadLines(files["out.csv"]).Select(line => line.Split(','))];
        Assert.Equal(
            "time,type,id,exogenous,class,likeliest_parent,parent_probability,parent_time,parent_type,known",
            string.Join(',', rows[0])
        );
        Assert.Equal(
            ["1 endogenous -1 1", "2 endogenous -1 1", "3 exogenous 2 2"],
            rows.Skip(1).Select(row => $"{row[2]} {row[4]} {row[5]} {row[7]}")
        );
        Assert.Equal((2 / (1 + Math.Exp(-2)) + 1) / 3, (double)json["exogenousShare"], 1e-12);
        Assert.Equal(1, (double)json["labels"]["rocArea"]);
        Check.Mentions((string)json["warnings"][0], "empty for 1 event");
        Run.Hawkline([.. command, "--labels", "nothing"]).IsRefused("no column 'nothing'");
        Run.Hawkline([.. command, "--labels", "known", "--positive", "7"]).IsRefused("none of the window's events");
    }

    [Fact]
    public void AnExplosiveModelIsDeclusteredButNotCalibrated()
    {
        var result = new DeclusteredEvents(Make.Simple(1, 2, 5), [Make.Path(Make.Simple(1, 0.5, 5), 50)], new(), Check.Execution());
        Assert.Equal((null, 0.5), (result.Calibration, result.Threshold));
        Check.Mentions(result.Warnings.Single(), "not calibrated");
    }

    [Fact]
    public void ImportedMalariaCasesAreToldApartAsWeaklyAsInTheThesis()
    {
        using var files = new Scratch();
        new HawkesModel([
            new("event", new Hawkline.Models.Baselines.ConstantBaseline(0.18), [new("event", 0.917, new ExpKernel(0.154))]),
        ]).Save(files["model.json"]);
        JsonNode json = Run.Json(
            "decluster",
            files["model.json"],
            Places.RealData("malaria.csv"),
            "--time-column",
            "time_jitter",
            "--labels",
            "Imported",
            "--paths",
            "2"
        );
        Assert.Equal(0.56, (double)json["labels"]["rocArea"], 0.02);
    }

    private static double Added(TypeIntensity target, EventSeries path, int source, double time) =>
        target
            .Kernels.Where(term =>
                term.Source == path.TypeAt(source) && (term.State is null || term.State == path.GetColumn("state").TextAt(source))
            )
            .Sum(term => term.At(time - path.Times[source]) * (target.ImpactOf(term.Source)?.Of(path, [source])[0] ?? 1));
}
