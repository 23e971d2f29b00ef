using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Reports;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class TransformedColumnTests
{
    private static readonly EventSeries Small = EventSeries.Create(
        [1, 2],
        columns: [Column.OfNumbers("a", [4, 1e-20]), Column.OfNumbers("b", [-9, 2]), Column.OfNumbers("log(b)", [7, 8])]
    );

    [Theory]
    [InlineData("log(a)", 0, 1.3862943611198906)]
    [InlineData("log1p(a)", 0, 1.6094379124341003)]
    [InlineData("log1p(a)", 1, 1e-20)]
    [InlineData("sign(b)*sqrt(abs(a*b))", 0, -6)]
    [InlineData("b*b*b", 1, 8)]
    [InlineData("a*log(b)", 0, 28)]
    public void ANameIsComputedUnlessAColumnHasIt(string name, int row, double value)
    {
        Assert.True(Small.HasColumn(name));
        Assert.Equal(1, Small.GetColumn(name).NumberAt(row) / value, 1e-15);
    }

    [Fact]
    public void AsLabelsAProductHasPairsAndASignHasThree()
    {
        Assert.Equal(["-1*4", "1*1E-20"], Small.Texts("sign(a*b)*a"), StringComparer.OrdinalIgnoreCase);
        Assert.Equal(["-1", "0", "1"], Small.GetColumn("sign(a)").Labels.Names);
        Check.Refuses(() => Small.GetColumn("log(c)"), "no column 'c'");
        Check.Refuses(() => Small.GetColumn("cube(a)"), "no column 'cube(a)'", "log, log1p, abs, sqrt, sign");
    }

    [Theory]
    [InlineData("factor=exp(log(x))", "line 4: log(x) has no value, since x is 0", "log1p(x)")]
    [InlineData("factor=bins(sqrt(y))", "line 3: sqrt(y) has no value, since y is -1", "sqrt(abs(y))")]
    [InlineData("marks=perceptron(log1p(x*y))", "line 3: log1p(x*y) has no value, since x*y is -2", "above -1")]
    public void ANumberOutsideAFunctionsDomainIsNamedWithItsLineAndTheMend(string spec, string cause, string mend)
    {
        using var scratch = new Scratch();
        string table = scratch.Write("rows.csv", "time,type,x,y\n1,a,1,1\n2,a,2,-1\n3,a,0,1\n4,a,1,1\n");

        Run.Hawkline("fit", table, "--model", spec).IsRefused($"rows.csv, {cause}", mend);
    }

    [Fact]
    public void AStreamedFitIsThatOfTheSameNumbersInAColumn()
    {
        EventSeries[] days = [Make.Awkward(1500, 1), Make.Awkward(1500, 2)];
        EventSeries Written(EventSeries day)
        {
            (Column u, Column v) = (day.GetColumn("u"), day.GetColumn("v"));
            return day.With(new NumberColumn("z", day.Rows, row => u.NumberAt(row) * Math.Log(v.NumberAt(row))));
        }

        var spec = ModelSpec.Parse("kernel=none factor=bins(u*log(v),quantiles=0.1,0.8)");
        HawkesModel streamed = Estimator.Fit(spec, days.Select(day => day), cancellationToken: Check.Token).Model,
            written = Make.Fit("kernel=none factor=bins(z,quantiles=10%,80%)", [.. days.Select(Written)]);

        Assert.Equal(written.Fit.LogLikelihood, streamed.Fit.LogLikelihood, 1e-6);
        double[] sorted =
        [
            .. from day in days
            from interval in day.Intervals
            from row in Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
            select day.GetColumn("u*log(v)").NumberAt(row),
        ];
        Array.Sort(sorted);
        Assert.Equal(
            [sorted[sorted.Length / 10], sorted[sorted.Length * 8 / 10]],
            ((BinsFactor)streamed.Intensities[0].Factor).ByColumn["u*log(v)"].Edges
        );
        Check.Mentions(streamed.ToJson(), "\"version\": 2");
        Check.Mentions(written.ToJson(), "\"version\": 1");
    }

    [Theory]
    [InlineData("factor=table(state*lot) kernel-state=state*lot", 1)]
    [InlineData("factor=exp(u*v)", 2)]
    [InlineData("kernel-state=sign(u)", 2)]
    [InlineData("baseline=state(sign(u*v)*lot)", 2)]
    public void OnlyANewUseOfColumnsNeedsVersionTwo(string spec, int version)
    {
        EventSeries rows = Make.Awkward(300, 1, halt: false);
        HawkesModel model = Make.Fit($"kernel=exp(decay=100) {spec}", rows);

        Check.Mentions(model.ToJson(), $"\"version\": {version}");
        Assert.Equal(model.Fit.LogLikelihood, Make.Score(HawkesModel.FromJson(model.ToJson()), rows).LogLikelihood, 1e-6);
    }

    [Fact]
    public void AMarkMayMultiplyADrawnColumnByOneOfTheBook()
    {
        var impact = new PerceptronImpact("a", 0, [new("log(size)*x1", 1.5)]) { Centres = ColumnCentres.Of(["log(size)*x1"], [0.5]) };
        HawkesModel model = new([
            new TypeIntensity("a", new ConstantBaseline(2), [new("a", 0.4, new ExpKernel(5))], new ExpFactor([new("x1", 0.2)]), [impact]),
        ]);

        EventSeries path = Make.Path(model, 1500);

        Assert.Equal(["x1", "size"], path.Columns.Select(column => column.Name));
        Assert.InRange(Make.Score(model, path).Types[0].Ks.P, 0.01, 1);
        var filter = new EventFilter(model);
        filter.Set("x1", -1);
        filter.Set("size", Math.E);
        filter.Add(0, "a");
        double[] now = new double[1];
        filter.GetIntensities(0.2, now);
        Assert.Equal(Math.Exp(-0.2) * (2 + (2 / (1 + Math.Exp(1.5 * 1.5)) * 2 / Math.E)), now[0], 1e-9);
    }

    [Fact]
    public void AnEmptyLabelKeepsTheOneInForceInASimulationAndAFilter()
    {
        Factor factor = new ProductFactor(new ExpFactor([new("log(x)", 1)]), new TableFactor("kind", [new("slow", 1), new("fast", 3)]));
        HawkesModel model = new([new TypeIntensity("a", new ConstantBaseline(10), [], factor)]);
        Column[] columns = [Column.OfLabels("kind", ["", "fast", "", "slow"]), Column.OfNumbers("x", [1, 1, 2, 2])];
        EventSeries book = EventSeries.Create([0, 1, 2, 3], ["", "a", "", "a"], columns).WithWindow(0, 4);

        EventSeries path = Simulator.Simulate(model, new SimulationOptions { To = 4, Covariates = book }, Check.Token);

        Assert.Equal(30 + 30 + 60 + 20, Make.Score(model, path).Types[0].Compensator, 1e-9);
        (var filter, double[] now) = (new EventFilter(model), new double[1]);
        (string[] kinds, string[] types) = (book.Texts("kind"), book.RowTypes());
        for (int row = 0; row < 3; row++)
        {
            filter.Set("kind", kinds[row]);
            filter.Set("x", columns[1].NumberAt(row));
            filter.Add(row, types[row]);
        }

        filter.GetIntensities(now);
        Assert.Equal(60, now[0], 1e-9);
    }

    [Fact]
    public void EachInstrumentLearnsItsOwnColumnsAndTheModelKeepsThem()
    {
        static EventSeries Book(long seed, int narrowest)
        {
            var random = new RandomStream(seed);
            double[] times = [.. Enumerable.Range(0, 400).Select(at => at + random.NextDouble())];
            Column Whole(string name) => Column.OfNumbers(name, times.Select(_ => (double)narrowest + random.Next(3)));
            return EventSeries.Create(times, columns: [Whole("spread"), Whole("bid_size"), Whole("ask_size")]);
        }

        EventSeries Joint(int narrowest) => JointSeries.Merge([("A", Book(1, 1)), ("B", Book(2, narrowest))], Check.Token);

        FitResult fit = Estimator.Fit(
            ModelSpec.Parse("kernel=exp(decay=1) factor=exp(A:spread_s1,B:spread_s1,B:spread_s3)*table(B:queue_state)"),
            [Joint(10)],
            cancellationToken: Check.Token
        );

        HawkesModel read = HawkesModel.FromJson(fit.Model.ToJson());
        Assert.Equal([2, 11], read.Data.Encodings.OfType<ThresholdEncoding>().Select(rule => rule.Threshold));
        Assert.Equal(["1"], read.Prepare([Joint(20)])[0].Texts("B:spread_s1").Distinct());
        Assert.Equal(["A:spread", "B:spread", "B:bid_size", "B:ask_size"], new EventFilter(read).Columns);
        Check.Mentions(fit.Summary().ToString(), "spread over 11 ticks in B", "spread up to 2 ticks in A", "b1a3");
    }
}
