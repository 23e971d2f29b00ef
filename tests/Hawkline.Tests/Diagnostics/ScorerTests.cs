using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class ScorerTests
{
    [Theory]
    [InlineData(128, 1, 300)]
    [InlineData(256, 2, 700)]
    [InlineData(512, 3, 700)]
    [InlineData(512, 4, 12)]
    public void MatchesThePlainSumsWithTiesHaltsHistoryAndEpisodes(int bits, int seed, int rows) =>
        MatchesPlain(Everything(seed), [Make.Awkward(rows, seed), Make.Awkward(150, seed + 100)], bits);

    [Fact]
    public void MatchesThePlainSumsAcrossSegments() =>
        MatchesPlain(
            new HawkesModel([
                new("a", new ConstantBaseline(2), [new("b", 0.3, new ExpKernel(0.01))]),
                new("b", new ConstantBaseline(1), [new("b", 0.3, new ExpKernel(300))]),
            ]),
            [Make.Awkward(6500, 9, halt: false)],
            512
        );

    [Fact]
    public void TheDefaultWindowScoresTheFirstAndTheLastEvent()
    {
        ModelScore score = Make.Score(Make.Simple(2, 0.5, 1), EventSeries.Create([1, 2, 2]));
        Assert.Equal((3, new Window(1, 2, IncludesEnd: true), 2.0 / 3), (score.Events, score.Window, score.TiedShare));
        Assert.Equal(Math.Log(2) + (2 * Math.Log(2 + (0.5 / Math.E))) - 2 - (0.5 * (1 - (1 / Math.E))), score.LogLikelihood, 1e-12);
    }

    [Fact]
    public void AWindowIncludesItsStartAndNotItsEnd() =>
        Assert.Equal(2, Make.Score(Make.Simple(1, 0, 1), EventSeries.Create([0.1, 0.3, 0.6, 0.7]).WithWindow(0.3m, 0.7m)).Events);

    [Fact]
    public void TiedEventsAllMoveFromTheStateBeforeTheirTimestamp()
    {
        var states = new StateProcess(
            "s",
            ["x", "y"],
            [
                new(
                    "a",
                    [
                        [0.9, 0.1],
                        [0.3, 0.7],
                    ]
                ),
            ]
        );
        var series = EventSeries.Create([0, 1, 1, 2], ["", "a", "a", "a"], [Column.OfLabels("s", ["x", "y", "y", "x"])]);
        Assert.Equal(
            Math.Log(0.1 * 0.1 * 0.3),
            Make.Score(new HawkesModel(Make.Simple(1, 0, 1).Intensities, states), series).TransitionLogLikelihood.Value,
            1e-12
        );
    }

    [Fact]
    public void AnImpossibleEventGivesMinusInfinityAndAWarning()
    {
        ModelScore score = Make.Score(Make.Simple(0, 0.5, 1), EventSeries.Create([1, 2]));
        Assert.Equal(double.NegativeInfinity, score.LogLikelihood);
        Check.Mentions(Assert.Single(score.Warnings), "no intensity");
    }

    [Fact]
    public void DataThatTheModelCannotReadIsRefused()
    {
        Check.Refuses(() => Make.Score(Make.Simple(1, 0, 1), EventSeries.Create([1, 2], ["a", "c"])), "time 2", "'c'");
        Check.Refuses(() => Make.Score(Everything(1), EventSeries.Create([1, 2], ["a", "b"])), "no column 'state'");
        Check.Refuses(
            () => Make.Score(Everything(1), EventSeries.Create([1, 2], ["a", "b"], [Column.OfLabels("state", ["x", "w"])])),
            "row 2",
            "'w'",
            "x, y, z"
        );
    }

    /// <summary>The values are scipy.stats.kstwo.sf(d, n).</summary>
    [Theory]
    [InlineData(10, 0.409, 0.050223)]
    [InlineData(100, 0.134, 0.050078)]
    [InlineData(1000, 0.02, 0.810897)]
    public void KolmogorovSmirnovChancesMatchTheExactDistribution(int n, double distance, double chance)
    {
        // Uniform scores that lie the distance below their steps, and no lower than zero.
        double[] residuals = [.. Enumerable.Range(1, n).Select(rank => -Math.Log(1 - Math.Max(0, ((double)rank / n) - distance)))];
        ResidualTest test = ResidualTests.KolmogorovSmirnov(residuals);
        Assert.Equal(distance, test.Statistic, 1e-12);
        Assert.Equal(chance, test.P, 0.003);
    }

    [Fact]
    public void TheRadiusOfEachRegimeHasItsKernelsAndItsFactor()
    {
        HawkesModel model = Everything(1);
        Regime regime = Endogeneity.ByState(model, [Make.Awkward(300, 1)]).Single(each => each.Name == "state = y, lot = odd, u = 1.00");
        double Weight(string source) =>
            model.Intensities[1].Kernels.Where(term => term.Source == source && term.State is null or "y").Sum(term => term.Weight);
        Assert.Equal([1.7 * Weight("a"), 1.7 * Weight("b")], regime.Branching[1], (a, b) => Math.Abs(a - b) < 1e-12);

        // The larger root of the characteristic polynomial.
        (double aa, double ab) = (regime.Branching[0][0], regime.Branching[0][1]);
        (double ba, double bb) = (regime.Branching[1][0], regime.Branching[1][1]);
        Check.Close((aa + bb + Math.Sqrt(((aa - bb) * (aa - bb)) + (4 * ab * ba))) / 2, regime.SpectralRadius, 1e-9);
    }

    private static HawkesModel Everything(int seed)
    {
        var random = new RandomStream(seed);
        KernelTerm[] Terms() =>
            [
                .. from source in "ab"
                from state in new[] { "x", "y", "z", null }
                select new KernelTerm(
                    source.ToString(),
                    0.2 * random.NextDouble(),
                    new ExpKernel(Math.Pow(10, (7 * random.NextDouble()) - 1)),
                    state
                ),
                new("a", 0.1, new ExpKernel(5), "y"),
            ];
        double[][] even =
        [
            [0.5, 0.25, 0.25],
            [0.25, 0.5, 0.25],
            [0.25, 0.25, 0.5],
        ];
        return new HawkesModel(
            [
                new(
                    "a",
                    new StateBaseline("state", [new("z", 0.5), new("x", 3), new("y", 1)]),
                    Terms(),
                    new ExpFactor([new("u", 0.4), new("v", -0.9)])
                ),
                new("b", new ConstantBaseline(2), Terms(), new TableFactor("lot", [new("odd", 1.7), new("round", 0.6)])),
            ],
            new StateProcess("state", Make.States, [new("a", even), new("b", even)])
        );
    }

    private static void MatchesPlain(HawkesModel model, EventSeries[] episodes, int bits)
    {
        ModelScore score = Scorer.Score(model, episodes, full: true, Check.Execution(bits, threads: 2));
        Assert.All(score.Types, (type, index) =>
        {
            var plain = new PlainScore(model, index, episodes);
            static bool Same(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a));
            Assert.Equal(plain.Intensities, type.Intensities.ToArray(), Same);
            Assert.Equal(plain.Residuals, type.Residuals.ToArray(), Same);
            Assert.Equal(plain.Exogenous, type.Exogenous.ToArray(), Same);
            Check.Close(plain.LogLikelihood, type.LogLikelihood, 1e-9);
            Check.Close(plain.SquareIntegral, type.Path.SquareIntegral, 1e-9);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void ManyShortEpisodesDoNotRejectTheTrueModel(double delay)
    {
        HawkesModel truth = new([
            new TypeIntensity(
                "a",
                new Hawkline.Models.Baselines.ConstantBaseline(1),
                [new Hawkline.Models.Kernels.KernelTerm("a", 0.3, new Hawkline.Models.Kernels.ExpKernel(5), delay: delay)]
            ),
        ]);
        TypeScore score = Make.Score(truth, [.. Enumerable.Range(1, 600).Select(seed => Make.Path(truth, 3, seed))]).Types[0];

        Assert.InRange(score.Ks.P, 0.05, 1);
        Assert.InRange(score.Residuals.ToArray().Average(), 0.6, 0.85);
        Assert.Equal(score.Compensator, score.TestedResiduals.Sum(), 8.0);
    }
}
