using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class NextTypeForecastTests
{
    /// <summary>The reference is what <c>forecast</c> gives when all rows after the previous event are cut away.</summary>
    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void TheChancesAreThoseOfTheHistoryUpToThePreviousEvent(int shape)
    {
        double[][] transitions = [.. Make.States.Select(_ => (double[])[0.5, 0.25, 0.25])];
        var model = new HawkesModel(
            [
                new TypeIntensity(
                    "a",
                    new ConstantBaseline(0.5),
                    [new KernelTerm("a", 0.3, Shapes.All[shape]), new KernelTerm("b", 0.6, new ExpKernel(300), "x")],
                    new ExpFactor([new("u", 0.7)]),
                    [new CategoricalImpact("b", "lot", [new("odd", 2), new("round", 0.5)])]
                ),
                new TypeIntensity(
                    "b",
                    shape % 2 == 0 ? new ConstantBaseline(1) : new StepsBaseline([4], [0.3, 2]),
                    [new KernelTerm("a", 0.2, new ExpKernel(2)), new KernelTerm("b", 0.4, Shapes.All[shape], delay: 0.01)]
                ),
            ],
            new StateProcess("state", Make.States, [new("a", transitions), new("b", transitions)])
        );
        EventSeries[] episodes = model.Prepare([Make.Awkward(200, shape + 1), Make.Awkward(100, 50, halt: false)]);
        List<double> errors = [];
        NextTypeForecast.ForEach(model, episodes, 0.1, Check.Execution(), (episode, row, chances) =>
        {
            EventSeries series = episodes[episode];
            double now = Enumerable
                .Range(0, row)
                .Where(earlier => series.TypeAt(earlier) is not null && series.Times[earlier] < series.Times[row])
                .Select(earlier => series.Times[earlier])
                .Append(series.Intervals.Last(interval => interval.FirstRow <= row).From)
                .Max();
            var exact = new NextEvent(model, Forecast.Known(model, series, series.Clock(now + 1e-11), 10), Check.Execution());
            errors.AddRange(exact.Probabilities.Zip(chances, (left, right) => Math.Abs(left - right)));
        });
        Assert.InRange(errors.Count, 10, 100);
        Assert.InRange(errors.Max(), 0, 0.01);
        Assert.InRange(errors.Average(), 0, 0.003);
    }

    /// <summary>An event is followed at once by an "a" with chance 1 − exp(−0.3), or else much later by a "b".</summary>
    [Fact]
    public void OnlyTheArrivalTimeGivesAwayAQuickEvent()
    {
        KernelTerm Quick(string source) => new(source, 0.3, new ExpKernel(1e5));
        var model = new HawkesModel([
            new TypeIntensity("a", new ConstantBaseline(0), [Quick("a"), Quick("b")]),
            new TypeIntensity("b", new ConstantBaseline(1), []),
        ]);
        EventSeries path = Make.Path(model, 3000);
        NextTypeAccuracy accuracy = Make.Score(model, path).NextType;
        Assert.InRange(accuracy.GivenTime, 0.999, 1);
        Assert.InRange(accuracy.Forecast, 0.67, 0.73);
        Check.Mentions(accuracy.Describe("It"), $"rightly {Hawkline.Text.Words.Percent(accuracy.Forecast)} of the time, against");

        (double sampled, int forecasts) = NextTypeForecast.Score(model, model.Prepare([path]), Check.Execution(threads: 2), most: 1000);
        Assert.InRange(forecasts, 900, 1100);
        Assert.InRange(sampled - accuracy.Forecast, -0.04, 0.04);
        Check.Mentions((accuracy with { Forecasts = 1000 }).Describe("It"), "a random sample of 1,000 events");
    }

    /// <summary>A row of no type turns the imbalance just before each event.</summary>
    [Fact]
    public void NeitherTheForecastNorItsRuleReadsALaterRow()
    {
        static TypeIntensity Side(string type, double theta) =>
            new(type, new ConstantBaseline(1), [], new ExpFactor([new("imbalance", theta)]));
        EventSeries series = EventSeries.Create(
            [0, 1, 2, 3, 4],
            ["", "", "buy", "", "sell"],
            [Column.OfNumbers("imbalance", [-0.5, 0.5, 0.5, -0.5, -0.5])]
        );
        Assert.Equal(
            new NextTypeAccuracy(Forecast: 0, 2, GivenTime: 1, new NextTypeRules(2, Last: 0, Imbalance: 0, ImbalanceGivenTime: 1, 0.5)),
            Make.Score(new HawkesModel([Side("buy", 1), Side("sell", -1)]), series).NextType
        );
    }
}
