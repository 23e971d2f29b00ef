using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class AssessmentTests
{
    /// <summary>These have autocorrelations of −0.9 and 0.8, and a χ² with two degrees has the tail e^(−Q/2).</summary>
    [Fact]
    public void LjungBoxFollowsItsDefinition()
    {
        var check = new ResidualCheck("a", [.. Enumerable.Range(0, 10).Select(at => 0.5 + (at % 2))]);
        double q = 10 * 12 * ((0.81 / 9) + (0.64 / 8));
        Assert.Equal([-0.9, 0.8], check.Autocorrelations, (a, b) => Math.Abs(a - b) < 1e-12);
        Check.Close(q, check.LjungBox.Statistic, 1e-12);
        Check.Close(-q / 2, Math.Log(check.LjungBox.P), 1e-9);
        Assert.True(check.IsDependent);
        Assert.Null(new ResidualCheck("a", [.. Enumerable.Repeat(0.1, 50)]).LjungBox);
    }

    /// <summary>Of 1,000 tests, 50 should fail at the 5% level, give or take 7.</summary>
    [Fact]
    public void TheTrueModelsTotalResidualsFailAtTheNominalRate()
    {
        HawkesModel truth = Places.Model("state-kernels-intc");
        ResidualCheck[] checks =
        [
            .. Enumerable
                .Range(1, 100)
                .SelectMany(seed => Make.Score(truth, Make.Path(truth, 200, seed)).Totals)
                .Select(total => total.Check),
        ];
        Assert.Equal(1000, checks.Length);
        Assert.InRange(checks.Count(check => check.IsMisshapen), 29, 71);
        Assert.InRange(checks.Count(check => check.LjungBox?.P < 0.05), 29, 71);
    }

    /// <summary>The rate is 2. The row of no type moves the state to y, from which the next state is x with chance 0.1.</summary>
    [Fact]
    public void TotalResidualsUseTheStateInForceAtEachMoment()
    {
        var model = new HawkesModel(
            [new("a", new ConstantBaseline(2), [])],
            new StateProcess(
                "s",
                ["x", "y"],
                [
                    KeyValuePair.Create<string, double[][]>(
                        "a",
                        [
                            [0.6, 0.4],
                            [0.1, 0.9],
                        ]
                    ),
                ]
            )
        );
        EventSeries series = EventSeries.Create([0, 1, 3, 7], ["", "", "a", "a"], [Column.OfLabels("s", ["x", "y", "x", "y"])]);
        Assert.Equal(
            [2 * (0.6 + (2 * 0.1)), 2 * (0.4 + (2 * 0.9) + (4 * 0.4))],
            Make.Score(model, series).Totals.Select(total => total.Check.Quantiles.Single().Observed),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    /// <summary>The model follows the imbalance, and at zero names the first type. The two tied events see the same past.</summary>
    [Fact]
    public void EachRuleSeesOnlyThePast()
    {
        static TypeIntensity Side(string type, double theta) =>
            new(type, new ConstantBaseline(1), [], new ExpFactor([new("imbalance", theta)]));
        EventSeries series = EventSeries.Create(
            [0, 1, 2, 2, 3, 4],
            ["", "buy", "sell", "sell", "sell", "buy"],
            [Column.OfNumbers("imbalance", [0.5, -0.5, 0.9, 0.5, 0, -1])]
        );
        Assert.Equal(
            new NextTypeAccuracy(0.8, 5, 0.8, new NextTypeRules(5, 0.2, 0.7, 0.7, 0.6)),
            Make.Score(new HawkesModel([Side("buy", 1), Side("sell", -1)]), series).NextType
        );
    }

    [Theory]
    [InlineData("exp-2d")]
    [InlineData("gauss-1d")]
    [InlineData("state-kernels-intc")]
    public void StationaryRatesAndExogenousSharesAreThoseOfALongPath(string name)
    {
        HawkesModel truth = Places.Model(name);
        Assessment assessment = Assessment.Of(truth, [Make.Path(truth, 8000)], Check.Execution(), progress: null);
        Assert.All(assessment.Score.Types.Index(), type =>
        {
            Assert.Equal(1, assessment.Average.StationaryRates[type.Index] * 8000 / type.Item.Events, 0.1);
            Assert.Equal(1, assessment.Average.ExogenousShares[type.Index] / type.Item.ExogenousShare, 0.1);
        });
    }

    /// <summary>The means are 1.5 for the impact, 1.75 for the factor and 2 for the baseline.</summary>
    [Fact]
    public void MarksBinsDelaysAndStepsCountByTheirMeans()
    {
        var model = new HawkesModel([
            new(
                "a",
                new StepsBaseline([2], [3, 1]),
                [new("a", 0.2, new UniformKernel(0, 2), delay: 9)],
                new BinsFactor(1, [new("u", new Bins([0.5], [0, 1]))]),
                [new CategoricalImpact("a", "lot", [new("odd", 1), new("round", 2)])]
            ),
        ]);
        EventSeries series = EventSeries.Create(
            [0, 1, 2, 4],
            ["a", "a", "a", "a"],
            [Column.OfNumbers("u", [0, 1, 1, 1]), Column.OfLabels("lot", ["odd", "round", "odd", "round"])]
        );
        Assessment assessment = Assessment.Of(model, [series], Check.Execution(), progress: null);
        Assert.Equal([0.3, 0.6], Assert.Single(assessment.Curves).Radii, (a, b) => Math.Abs(a - b) < 1e-9);
        Check.Close(1.75 * 0.3, assessment.Average.SpectralRadius, 1e-9);
        Check.Close(1.75 * 2 / (1 - (1.75 * 0.3)), assessment.Average.StationaryRates[0], 1e-9);
        Check.Close(1.75 * 0.3 / 2, assessment.Norms.Curves[0].Norms[Array.IndexOf(assessment.Norms.Lags, 10)], 1e-9);
    }
}
