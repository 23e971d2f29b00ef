using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class SimulatorTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void ThePlainSumsTurnAPathIntoUnitExponentials(int bits)
    {
        // A factor sends the model through thinning, which is the only vector code.
        HawkesModel plain = Places.Model("state-kernels-multiscale");
        StateProcess states = plain.States;
        var factor = new TableFactor(states.Column, states.Names.Select((name, at) => KeyValuePair.Create(name, 1 - (at / 9.0))));
        HawkesModel model = plain.With(plain.Intensities.Select(each => new TypeIntensity(each.Type, each.Baseline, each.Kernels, factor)));
        var plan = new SimulationPlan(model, new SimulationOptions { To = 200 });
        EventSeries path = new PathMaker(plan, new RandomStream(1), (VectorWidth)bits).NextBatch(int.MaxValue, Check.Token);
        Assert.All(Enumerable.Range(0, 2), type =>
            Assert.True(ResidualTests.KolmogorovSmirnov([.. new PlainScore(model, type, path).Residuals.Order()]).P > 0.01)
        );
    }

    [Fact]
    public void TheMeanRateIsTheBaselineOverOneLessTheWeight() =>
        Assert.Equal(5, Make.Path(Make.Simple(2, 0.6, 30), 40_000).Rows / 40_000.0, 0.11);

    [Theory]
    [InlineData("state-kernels-intc", 8000)]
    [InlineData("exp-2d", 20_000)]
    public void TheSeedDecidesThePathAndBatchesDoNotChangeIt(string design, int end)
    {
        HawkesModel model = Places.Model(design);
        EventSeries whole = Make.Path(model, end, 5);
        EventSeries[] batches = [.. Simulator.Stream(model, new SimulationOptions { To = end, Seed = 5 }, progress: null, Check.Token)];
        Assert.True(batches.Length > 2);
        Assert.Equal(whole.Times.ToArray(), batches.SelectMany(batch => batch.Times.ToArray()));
        Assert.All(model.Columns, column => Assert.Equal(whole.Texts(column), batches.SelectMany(batch => batch.Texts(column))));
        Assert.All(Make.Score(model, whole).Types, type => Assert.True(type.Ks.P > 0.005));
        Assert.NotEqual(whole.Times[1], Make.Path(model, 10, 6).Times[1]);
    }

    [Theory]
    [InlineData(null, 100)]
    [InlineData(11.0, 36.79)]
    [InlineData(10.0, 100)]
    [InlineData(9.0, 0)]
    public void HistoryHasTheDescendantsThatItsKernelsStillOwe(double? from, double expected)
    {
        // 100 events with weight 1/2 have 100 descendants in all, less those that were due before the start.
        var options = new SimulationOptions
        {
            History = EventSeries.Create(Enumerable.Repeat(10.0, 100)),
            From = (decimal?)from,
            To = 100,
        };
        EventSeries[] paths =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(seed => Simulator.Simulate(Make.Simple(0, 0.5, 1), options with { Seed = seed }, Check.Token)),
        ];
        Assert.Equal(expected, paths.Average(path => path.Rows), 4.0);
        Assert.All(paths, path => Assert.True(path.Rows == 0 || path.Times[0] > (from ?? 10)));
    }

    [Fact]
    public void HistoryGivesTheFirstState()
    {
        var history = EventSeries.Create([1, 2], ["buy", "sell"], [Column.OfLabels("state", ["neutral", "buy++"])]);
        EventSeries path = Simulator.Simulate(
            Places.Model("state-kernels-intc"),
            new SimulationOptions { History = history, To = 3 },
            Check.Token
        );
        Assert.Equal((2, null, "buy++"), (path.Times[0], path.TypeAt(0), path.Texts("state")[0]));
    }

    [Fact]
    public void EventsFollowTheCovariatesAndTheirHalts()
    {
        var model = new HawkesModel([
            new("a", new ConstantBaseline(100), [], new TableFactor("mode", [new("off", 0), new("on", 1), new("fast", 3)])),
        ]);
        var covariates = EventSeries.Create(
            [0, 10, 20, 30],
            ["", "ignored", "", ""],
            [Column.OfLabels("mode", ["on", "off", "fast", "on"]), Column.OfNumbers("halted", [0, 0, 0, 1])]
        );
        EventSeries path = Simulator.Simulate(model, new SimulationOptions { Covariates = covariates, To = 40 }, Check.Token);
        int[] counts = [.. Enumerable.Range(0, 4).Select(part => Episodes.Counts([path.WithWindow(10 * part, 10 * (part + 1))], ["a"])[0])];
        Assert.Equal([1000, 0, 3000, 0], counts, (a, b) => Math.Abs(a - b) <= 4 * Math.Sqrt(a));
        Assert.Equal((30, 4 + counts.Sum()), (path.ObservedTime, path.Rows));
    }

    [Fact]
    public void AProductStateIsWrittenAsItsParts()
    {
        HawkesModel model = Make.Fit("kernel-state=state*lot factor=table(lot)", Make.Awkward(3000, 1, halt: false));
        EventSeries path = Simulator.Simulate(model, new SimulationOptions { To = 200 }, Check.Token);
        Assert.Equal(["state", "lot"], path.Columns.Select(column => column.Name));
        Assert.All(Make.Score(model, path).Types, type => Assert.True(type.Events > 200 && type.Ks.P > 0.01));
    }

    [Fact]
    public void MissingCovariatesAndAnEmptySpanAreRefused()
    {
        Check.Refuses(
            () => Simulator.Simulate(Places.Model("exp-factor-1"), new SimulationOptions { To = 10 }, Check.Token),
            "x1, x2",
            "--covariates"
        );
        Check.Refuses(
            () => Simulator.Simulate(Make.Simple(1, 0, 1), new SimulationOptions { From = 20, To = 10 }, Check.Token),
            "start at 20",
            "end at 10"
        );
    }

    [Theory]
    [InlineData(1.02, 1)]
    [InlineData(3, 1e6)]
    public void AnExplosionIsStopped(double weight, double decay) =>
        Check.Mentions(
            Assert.Throws<ExplosionException>(() => Make.Path(Make.Simple(1, weight, decay), 1e6m)).Message,
            "explosive",
            "spectral radius"
        );

    [Fact]
    public void ANearlyCriticalRunIsNotStopped() => Assert.InRange(Make.Path(Make.Simple(1, 0.99, 100), 25_000).Rows, 2_000_001, 3_500_000);

    [Fact]
    public void ALimitOnEventsHolds() =>
        Check.Mentions(
            Assert
                .Throws<ExplosionException>(() =>
                    Simulator.Simulate(Make.Simple(1, 0, 1), new SimulationOptions { To = 1000, MaxEvents = 50 }, Check.Token)
                )
                .Message,
            "50 events"
        );
}
