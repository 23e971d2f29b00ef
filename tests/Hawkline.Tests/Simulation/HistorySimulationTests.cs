using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.History;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class HistorySimulationTests
{
    private static readonly EventSeries Book = HistoryDesigns.Covariates(300);

    public static TheoryData<int> Some => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Some))]
    public void TheScorerTurnsAPathIntoUnitExponentials(int design)
    {
        HawkesModel model = HistoryDesigns.Model(design);
        LinkSimulationTests.RequireUnitExponentials(model, Path(model, design), fewest: 15);
    }

    [Fact]
    public void KindsAreDrawnByTheirShareOfTheFactor()
    {
        HawkesModel model = HistoryDesigns.Model(2);
        EventSeries path = Simulator.Simulate(model, new() { To = 1500, Covariates = HistoryDesigns.Covariates(1500) }, Check.Token);
        (var walk, string[] kinds, double score, double variance) = (new HistoryWalk(model.History!, path), path.Texts("kind"), 0, 0);
        foreach (int row in Enumerable.Range(0, path.Rows).Where(row => path.TypeAt(row) == "up"))
        {
            walk.AddBefore(row);
            ReadOnlySpan<float> rates = walk.State.Rates(walk.BinAt(path.Times[row]));
            double chance = rates[0] / (rates[0] + rates[1]);

            // Weighted by the chance, so that a draw which ignores the history fails too.
            score += (chance - 0.5) * ((kinds[row] == "u1" ? 1 : 0) - chance);
            variance += (chance - 0.5) * (chance - 0.5) * chance * (1 - chance);
        }

        Assert.True(variance > 5);
        Assert.Equal(0, score, 3.3 * Math.Sqrt(variance));
    }

    [Fact]
    public void TheDrawnKindIsAlsoTheStateTheMarkAndTheBaselinesLabel()
    {
        string[] kinds = HistoryDesigns.Kinds;
        double[][] even = [.. kinds.Select(_ => kinds.Select(_ => 0.2).ToArray())];
        TypeIntensity Of(string type) =>
            new(
                type,
                new StateBaseline("kind", kinds.Select((kind, at) => KeyValuePair.Create(kind, 0.5 + at))),
                [new KernelTerm("up", 0.8, new ExpKernel(3), "u2"), new KernelTerm("down", 0.3, new ExpKernel(9))],
                impacts: [new CategoricalImpact("down", "kind", kinds.Select(kind => KeyValuePair.Create(kind, kind == "d1" ? 3 : 0.1)))]
            );
        var rest = new HawkesModel([Of("up"), Of("down")], new StateProcess("kind", kinds, [new("up", even), new("down", even)]));
        HawkesModel model = HistoryDesigns.With(rest, ["x1"], Book, 1);
        EventSeries path = Path(model, 1);
        LinkSimulationTests.RequireUnitExponentials(model, path);
        Assert.All(path.RowTypes().Zip(path.Texts("kind")).Where(row => row.First is [_, ..]), row =>
            Assert.Equal(row.First[0], row.Second[0])
        );
    }

    [Fact]
    public void TheCovariatesRowsOfNoTypeStayAndTheirEventsDoNot()
    {
        HawkesModel model = HistoryDesigns.With(Plain, ["x1"], Book, 1);
        EventSeries path = Path(model, 1);
        IEnumerable<(double, string)> Quotes(EventSeries series) =>
            series.Times.ToArray().Zip(series.Texts("kind")).Where(row => row is ( > 0 and < 300, "quote"));
        Assert.NotEmpty(Quotes(Book));
        Assert.Equal(Quotes(Book), Quotes(path));

        // Only the start and the end of the halt may add a row.
        int untyped = Enumerable.Range(0, Book.Rows).Count(row => Book.Times[row] is > 0 and < 300 && Book.TypeAt(row) is null);
        Assert.InRange(path.Codes.Count(EventSeries.NoType) - 1, untyped, untyped + 2);
    }

    /// <summary>The first event of each path is scored after the history, so its residuals are exponential only if that was used.</summary>
    [Fact]
    public void APathContinuesItsHistory()
    {
        EventSeries past = EventSeries.Create([9.7, 9.9, 9.95], ["up", "down", "up"], [Column.OfLabels("kind", ["u1", "d2", "u2"])]);
        HawkesModel model = HistoryDesigns.With(Plain, [], Book, 4);
        var plan = new SimulationPlan(model, new SimulationOptions { From = 10, To = 500, History = past });
        var next = new NextEvent(model, Forecast.Known(model, past, 10, 490), Check.Execution());
        (double Wait, int Type)[] firsts =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(index => new PathWalker(plan, new(1, index)))
                .Select(walker => (Type: walker.Step(), Wait: walker.Time - plan.Start))
                .Select(first => (first.Wait, first.Type)),
        ];
        Assert.Equal(next.Probabilities[0], firsts.Average(first => first.Type == 0 ? 1 : 0), 0.025);
        Assert.All([0.1, 0.5, 0.9], share =>
            Assert.Equal(share, firsts.Average(first => first.Wait < next.WaitQuantile(share) ? 1 : 0), 0.025)
        );

        // The scorer is the reference for the forecast: at the median wait, the two types' integrals add up to log 2.
        decimal median = 10 + (decimal)next.WaitQuantile(0.5);
        ModelScore score = Make.Score(model, past.WithWindow(10, median));
        Assert.Equal(Math.Log(2), score.Types.Sum(type => type.Compensator), 1e-6);
    }

    [Fact]
    public void AFactorThatFeedsOnItselfIsStopped()
    {
        HawkesModel model = HistoryDesigns.With(Plain, [], Book, 1);
        for (int input = 0; input < (model.History!.Inputs.KindCount + 1) * HistoryInputs.Scales; input++)
        {
            model.History.Members[0][0][input].Fill(input % HistoryInputs.Scales == HistoryInputs.Scales - 1 ? 0.8f : 0);
        }

        ExplosionException fault = Assert.Throws<ExplosionException>(() => Simulator.Simulate(model, new() { To = 100_000 }, Check.Token));
        Check.Mentions(fault.Message, "ran away", "history factor", "a second");
    }

    private static HawkesModel Plain => new([new("up", new ConstantBaseline(2), []), new("down", new ConstantBaseline(3), [])]);

    private static EventSeries Path(HawkesModel model, long seed) =>
        Simulator.Simulate(model, new SimulationOptions { To = 300, Seed = seed, Covariates = Book }, Check.Token);
}
