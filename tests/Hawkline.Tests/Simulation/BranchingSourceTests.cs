using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class BranchingSourceTests
{
    /// <summary>A block of <see cref="ClusterSource"/> lasts about four minutes here, so the slowest children fall in later ones.</summary>
    [Theory]
    [InlineData(3e5, false)]
    [InlineData(3, false)]
    [InlineData(0.01, false)]
    [InlineData(3, true)]
    public void ParentsComeEarlierAtTheKernelsLagsAndGenerationsCountUp(double rate, bool marked)
    {
        var shape = new GammaKernel(2.5, rate);
        Impact[] impacts = marked ? [new CategoricalImpact("a", "lot", [new("any", 1)])] : [];
        var model = new HawkesModel([new("a", new ConstantBaseline(2), [new("a", 0.6, shape, delay: 0.6 / rate)], impacts: impacts)]);
        var options = new SimulationOptions { To = rate < 1 ? 40_000 : 4000, Parents = true };
        EventSeries path = Simulator.Simulate(model, options, Check.Token);
        Assert.Equal(!marked, ClusterSource.Suits(new SimulationPlan(model, options)));
        (int[] parents, int[] generations) = (Whole(path, "parent"), Whole(path, "generation"));
        Assert.Equal(Enumerable.Range(1, path.Rows), Whole(path, "id"));
        Assert.Equal(parents.Select(parent => parent == 0 ? 0 : generations[parent - 1] + 1), generations);
        Assert.Equal(0.4, parents.Average(parent => parent == 0 ? 1.0 : 0), 0.015);
        IEnumerable<double> lags = parents
            .Index()
            .Where(each => each.Item > 0 && path.Times[each.Item - 1] < 0.9 * path.To)
            .Select(each => path.Times[each.Index] - path.Times[each.Item - 1] - (0.6 / rate));
        Assert.True(ResidualTests.KolmogorovSmirnov([.. lags.Select(lag => -Math.Log(1 - shape.Integral(lag))).Order()]).P > 0.01);
        Assert.Equal(path.Times.ToArray(), Make.Path(model, options.To).Times.ToArray());
    }

    [Fact]
    public void AHistoryOwesEachOfItsEventsMarkedTail()
    {
        // At 12 the first event has 1/(1 + 2) of its mass left, and the second 1/(1 + 1). The second type has no children.
        Impact impact = new CategoricalImpact("a", "lot", [new("odd", 1), new("round", 3)]);
        var model = new HawkesModel([
            new("a", new ConstantBaseline(0), []),
            new("b", new ConstantBaseline(0), [new("a", 3000, new PowerLawKernel(1, 1))], impacts: [impact]),
        ]);
        var history = EventSeries.Create([10, 11, 13], ["a", "a", "a"], [Column.OfLabels("lot", ["odd", "round", "round"])]);
        EventSeries path = Simulator.Simulate(
            model,
            new SimulationOptions
            {
                History = history,
                From = 12,
                To = 1e9m,
                Parents = true,
            },
            Check.Token
        );
        int[] parents = Whole(path, "parent");
        Assert.Equal([1000, 4500], [parents.Count(-2), parents.Count(-1)], (a, b) => Math.Abs(a - b) <= 4 * Math.Sqrt(a));
        Assert.All(Whole(path, "generation"), generation => Assert.Equal(1, generation));
    }

    [Fact]
    public void MarksComeFromEventsOfTheSameTypeOrElseFromTheRule()
    {
        HawkesModel model = Designs.Model(10);
        EventSeries drawn = Designs.Path(model, 1000, 1),
            ruled = Simulator.Simulate(model, new SimulationOptions { To = 1000 }, Check.Token);
        double Mean(EventSeries path, string type) =>
            Enumerable.Range(0, path.Rows).Where(row => path.TypeAt(row) == type).Average(path.GetColumn("size").NumberAt);
        Assert.Equal([0.5, 1, 0.5, 0.5], [Mean(drawn, "up"), Mean(drawn, "down"), Mean(ruled, "up"), Mean(ruled, "down")], (a, b) =>
            Math.Abs(a - b) < 0.06
        );
    }

    [Fact]
    public void ASpikeInTheFactorIsMetExactlyAndCostsLittle()
    {
        // For a nanosecond the factor of b is 1e10, where the rest is about 100. One bound for all times would draw 1e13 children.
        var model = new HawkesModel([
            new("a", new ConstantBaseline(100), []),
            new("b", new ConstantBaseline(0), [new("a", 1, new UniformKernel(0, 10))], new LinearFactor(0, [new("x", 1)])),
        ]);
        var covariates = EventSeries.Create([0, 15, 15 + 1e-9], ["", "", ""], [Column.OfNumbers("x", [0, 1e10, 0])]);
        EventSeries path = Simulator.Simulate(model, new SimulationOptions { Covariates = covariates, To = 20 }, Check.Token);
        int parents = Episodes.Counts([path.WithWindow(5, 15)], model.Types)[0];
        Assert.Equal(parents, Episodes.Counts([path], model.Types)[1], 4 * Math.Sqrt(parents));
    }

    [Fact]
    public void AHugeWeightIsStoppedBeforeItFillsTheMemory() =>
        Check.Mentions(Assert.Throws<ExplosionException>(() => Make.Path(Make.Simple(1, 1e9, 1), 100)).Message, "explosive");

    [Fact]
    public void TheQueueGivesItsChildrenInTheOrderOfTime()
    {
        (RandomStream random, ChildQueue queue, List<double> plain) = (new(1), new(), []);
        for (int step = 0; step < 5000; step++)
        {
            if (plain.Count == 0 || random.Next(5) < 3)
            {
                plain.Add(random.Next(500));
                queue.Add(plain[^1], parent: (long)plain[^1], 1, 0, 0);
            }
            else
            {
                Assert.Equal((plain.Min(), (long)plain.Min()), (queue.FirstTime, queue.Take().Parent));
                plain.Remove(plain.Min());
            }
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(9, 1)]
    [InlineData(3000, 0)]
    [InlineData(3000, 14)]
    public void TimesAreSortedAndEqualOnesKeepTheirOrder(int count, int decades)
    {
        (RandomStream random, double time) = (new(1), -5);
        (double Time, int Index)[] items =
        [
            .. Enumerable
                .Range(0, count)
                .Select(at => time += at % 100 < 20 ? 0 : Math.Pow(10, -decades * random.NextDouble()))
                .OrderBy(_ => random.NextDouble())
                .Select((each, index) => (each, index)),
        ];
        (double, int)[] plain = [.. items.Order()];
        new TimeSorter().Sort(items);
        Assert.Equal(plain, items);
    }

    private static int[] Whole(EventSeries path, string column) =>
        [.. Enumerable.Range(0, path.Rows).Select(row => (int)path.GetColumn(column).NumberAt(row))];
}
