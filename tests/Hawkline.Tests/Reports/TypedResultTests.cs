using System.Text.Json.Nodes;
using Hawkline.Declustering;
using Hawkline.Empirical;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Reports;
using Hawkline.Selection;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

/// <summary>The rows of numbers that results give to C#.</summary>
public sealed class TypedResultTests
{
    private static readonly HawkesModel Truth = Make.Simple(1, 0.5, 10);

    [Fact]
    public void ADescriptionsRowsAreThoseOfASmallSeries()
    {
        Column[] columns = [Column.OfLabels("state", ["x", "y", "y", "y"]), Column.OfNumbers("spread", [1, 2, 2, 2])];
        EventSeries series = EventSeries.Create([0, 1, 1.5, 3.5], ["a", "a", "b", "a"], columns).WithWindow(0, 4);

        var description = Description.Of([series], new() { Bin = 2 }, cancellationToken: Check.Token);

        Assert.Equal([("a", 0, 2, 1), ("a", 2, 4, 0.5), ("b", 0, 2, 0.5), ("b", 2, 4, 0)], description.IntradayRates);
        Assert.Contains(("a", "state", "x", 2), description.RatesByState);
        Assert.Contains(("b", "spread", 2, 1.0 / 3), description.RatesByCovariate);
        var filled = description.WaitHistogram.Where(bin => bin.Count > 0).ToArray();
        Assert.Equal([null, null, null, "a", "a"], filled.Select(bin => bin.Type));
        Assert.All(filled.Zip([0.5, 1, 2, 1, 2.5]), each => Assert.InRange(each.Second, each.First.From, each.First.To));
        Assert.Empty(description.JumpHistogram);
    }

    [Fact]
    public void TheCovarianceIsThatOfTheJson()
    {
        var description = Description.Of([Make.Awkward(2000, 1)], cancellationToken: Check.Token);

        JsonNode json = JsonNode.Parse(description.Summary().ToJson())["covariance"];
        var rows = description.CovarianceDensities.Where(row => row is { Target: "a", Source: "b" }).ToArray();
        Check.AllClose(json["density"]["a"]["b"].AsArray().GetValues<double>(), rows.Select(row => row.Density), 0);
        Check.AllClose(json["edges"].AsArray().GetValues<double>().Skip(1), rows.Select(row => row.To), 0);
    }

    [Fact]
    public void TheBandOfTheOnlyKernelIsThatOfTheRadius()
    {
        FitResult Fit(int replicates) =>
            Estimator.Fit(ModelSpec.Parse("std-1"), [Make.Path(Truth, 500)], new() { Bootstrap = replicates }, null, Check.Token);
        (FitResult plain, FitResult fit) = (Fit(0), Fit(20));

        var total = fit.KernelBands[^1];
        Assert.Equal((double.PositiveInfinity, fit.Model.Terms()[0].Weight), (total.Lag, total.Norm));
        Check.AllClose([total.Low, total.High], [fit.ByState[0].RadiusInterval.Value.Low, fit.ByState[0].RadiusInterval.Value.High], 1e-9);
        Assert.All(fit.KernelBands, band => Assert.InRange(band.Norm, band.Low, band.High));
        Assert.Equal((0, 0, null), (plain.KernelBands.Count, plain.RadiusBands.Count, plain.ByState[0].RadiusInterval));
    }

    [Fact]
    public void TheRocCurveHasTheAreaThatIsReported()
    {
        var events = DeclusteredEvents.Of(Truth, [Make.Path(Truth, 1000)], new() { Paths = 2 }, cancellationToken: Check.Token);

        double area = events
            .SimulatedRoc.Zip(events.SimulatedRoc.Skip(1))
            .Sum(pair => (pair.Second.FalsePositiveRate - pair.First.FalsePositiveRate) * (pair.First.Recall + pair.Second.Recall) / 2);
        Assert.Equal(events.SimulatedRocArea.Value.Value, area, 1e-3);
        Assert.Empty(events.LabelledRoc);
    }

    [Fact]
    public void TheBenchmarkIsRankedAmongTheModels()
    {
        var options = new SelectionOptions { BenchmarkStates = "lot" };

        Ranking ranking = ModelSelection.Compare([ModelSpec.Parse("poisson")], [Make.Awkward(1000, 1)], options, null, Check.Token);

        Assert.Equal(["event x state", "poisson"], ranking.WithBenchmark.Select(row => row.Model));
        Assert.True(ranking.WithBenchmark[0].Aic < ranking.WithBenchmark[1].Aic);
        Assert.All(ranking.WithBenchmark, row => Assert.Equal((null, null), (row.TestLogLikelihood, row.RobustZ)));
    }
}
