using Hawkline.Estimation;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class MaximumLikelihoodTests
{
    private const string Factor = "kernel=exp factor=exp(x1,x2)";

    private static readonly EventSeries FactorPath = Make.Path(Places.Model("exp-factor-1"), 3000);

    [Fact]
    public void PoissonRatesAreCountsOverTime()
    {
        var series = EventSeries.Create([0, 1, 2, 3, 4, 10], columns: [Column.OfLabels("s", ["x", "x", "x", "x", "y", "y"])]);
        Assert.Equal(0.6, ((ConstantBaseline)Make.Fit("poisson", series).Intensities[0].Baseline).Rate, 1e-4);
        Assert.Equal(
            [5 / 4.0, 1 / 6.0],
            ((StateBaseline)Make.Fit("poisson baseline=state(s)", series).Intensities[0].Baseline).Rates.Values,
            (a, b) => Math.Abs(a - b) < 1e-4
        );
        Assert.Equal(
            [1, 4 / 30.0],
            ((TableFactor)Make.Fit("poisson factor=table(s)", series).Intensities[0].Factor).Values.Values,
            (a, b) => Math.Abs(a - b) < 1e-4
        );
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(86_400, 0)]
    [InlineData(1, 50_000)]
    public void RescalingOrShiftingTimeLeavesTheWeights(double scale, double shift)
    {
        HawkesModel With(double a, double b) =>
            Make.Fit(
                Factor,
                EventSeries.Create(FactorPath.Times.ToArray().Select(time => (a * time) + b), FactorPath.RowTypes(), FactorPath.Columns)
            );
        Assert.All(With(1, 0).Terms().Zip(With(scale, shift).Terms()), pair =>
        {
            Assert.Equal(pair.First.Weight, pair.Second.Weight, 1e-6);
            Assert.Equal(1, scale * pair.Second.Decay() / pair.First.Decay(), 1e-5);
        });
    }

    [Fact]
    public void ACovariatesUnitAndOriginDoNotMatter()
    {
        var moved = Column.OfNumbers(
            "x1",
            Enumerable.Range(0, FactorPath.Rows).Select(row => 1e6 * (20 + FactorPath.GetColumn("x1").NumberAt(row)))
        );
        Assert.Equal(Make.Fit(Factor, FactorPath).Fit.LogLikelihood, Make.Fit(Factor, FactorPath.With(moved)).Fit.LogLikelihood, 1e-6);
    }

    [Theory]
    [InlineData("kernel=2*exp factor=exp(x1)")]
    [InlineData("kernel=exp(decay=shared)")]
    public void ThreadsChangeNoBitOfTheModel(string spec)
    {
        EventSeries path = Make.Path(Places.Model("exp-factor-1"), 9000);
        string With(int threads) =>
            Estimator.Run(ModelSpec.Parse(spec), [path], new FitOptions(), Check.Execution(256, threads)).Model.ToJson();
        Assert.Equal(With(1), With(5));
    }

    [Theory]
    [InlineData(128)]
    [InlineData(512)]
    public void EveryVectorWidthFindsTheSameMaximum(int bits) =>
        Assert.Equal(
            Estimator.Run(ModelSpec.Parse(Factor), [FactorPath], new FitOptions(), Check.Execution(256)).Score.LogLikelihood,
            Estimator.Run(ModelSpec.Parse(Factor), [FactorPath], new FitOptions(), Check.Execution(bits)).Score.LogLikelihood,
            1e-6
        );

    [Fact]
    public void DecaysCanBeFixedOrShared()
    {
        (string Spec, int Decays, int Parameters)[] nested =
        [
            ("kernel=exp(decay=3)", 1, 6),
            ("kernel=exp(decay=shared)", 1, 7),
            ("kernel=exp(decay=per-target)", 2, 8),
            ("kernel=exp", 4, 10),
        ];
        HawkesModel[] models = [.. nested.Select(each => Make.Fit(each.Spec, FactorPath))];
        Assert.Equal(
            nested.Select(each => (each.Decays, each.Parameters)),
            models.Select(model => (model.Terms().DistinctBy(Make.Decay).Count(), model.Fit.Parameters))
        );
        Assert.Equal(3, models[0].Terms()[0].Decay());
        Assert.Equal(models, models.OrderBy(model => model.Fit.LogLikelihood));

        // The shared decay is the best of the fixed ones.
        double Fixed(double factor) =>
            Make.Fit(
                FormattableString.Invariant($"kernel=exp(decay={factor * models[1].Terms()[0].Decay()})"),
                FactorPath
            ).Fit.LogLikelihood;
        Assert.Equal(models[1].Fit.LogLikelihood, Fixed(1), 1e-6);
        Assert.True(Math.Max(Fixed(0.99), Fixed(1.01)) < models[1].Fit.LogLikelihood);
    }

    [Fact]
    public void AWeightCanBeFixedAndCrossExcitationLeftOut()
    {
        HawkesModel model = Make.Fit("kernel=exp(weight=0.3) factor=exp(x1) cross=none", FactorPath);
        Assert.All(model.Intensities, target =>
            Assert.Equal((target.Type, 0.3), (Assert.Single(target.Kernels).Source, target.Kernels[0].Weight))
        );
        Assert.Equal(6, model.Fit.Parameters);
    }

    [Fact]
    public void ATableFactorAndAStateBaselineAreRecovered()
    {
        double[][] flips =
        [
            [0.7, 0.3],
            [0.4, 0.6],
        ];
        var truth = new HawkesModel(
            [
                new(
                    "a",
                    new StateBaseline("s", [new("x", 1), new("y", 3)]),
                    [new("a", 0.3, new ExpKernel(20))],
                    new TableFactor("s", [new("x", 1), new("y", 2)])
                ),
            ],
            new StateProcess("s", ["x", "y"], [new("a", flips)])
        );
        TypeIntensity fitted = Make.Fit(
            "baseline=state(s) factor=table(s)",
            Simulator.Simulate(truth, new SimulationOptions { To = 30_000 }, Check.Token)
        ).Intensities[0];
        (IReadOnlyDictionary<string, double> rates, IReadOnlyDictionary<string, double> values) = (
            ((StateBaseline)fitted.Baseline).Rates,
            ((TableFactor)fitted.Factor).Values
        );
        Assert.Equal([1, 3, 1, 2, 0.3], [rates["x"], rates["y"], values["x"], values["y"], fitted.Kernels[0].Weight], (a, b) =>
            Math.Abs((b / a) - 1) < 0.08
        );
    }

    [Fact]
    public void TheSearchLeavesALocalOptimumThatALocalSearchKeeps()
    {
        var truth = new HawkesModel([
            new("a", new ConstantBaseline(0.2), [new("a", 0.03, new ExpKernel(1e4)), new("a", 0.8, new ExpKernel(0.5))]),
        ]);
        EventSeries path = Make.Path(truth, 5000);
        HawkesModel From(double decay, Search search) =>
            Make.Fit("std-1", new FitOptions { Start = Make.Simple(1, 0.05, decay), Search = search }, path);
        double[] local = [From(1e4, Search.Local).Fit.LogLikelihood, From(0.5, Search.Local).Fit.LogLikelihood];
        Assert.True(local.Max() > local.Min() + 50);
        Assert.All(new[] { From(1e4, Search.Normal), From(0.5, Search.Thorough), Make.Fit("std-1", path) }, model =>
            Assert.Equal(local.Max(), model.Fit.LogLikelihood, 1e-6)
        );
    }

    [Theory]
    [InlineData("kernel=exp factor=exp(u,v)", "kernel=exp factor=exp(u,v)")]
    [InlineData("kernel=exp factor=table(state)", "kernel=exp factor=table(state) baseline=state(lot)")]
    [InlineData("std-2", "kernel=3*exp kernel-state=state factor=exp(v)")]
    public void AStartFromASavedModelIsExactlyAsGoodAsThatModel(string saved, string larger)
    {
        EventSeries series = Make.Awkward(2000, 1);
        HawkesModel start = HawkesModel.FromJson(Make.Fit(saved, series).ToJson());
        var data = new FitData(ModelSpec.Parse(larger), [series]);
        var problem = new ExponentialProblem(
            [.. data.Types.Select((_, type) => new ExponentialLikelihood(new(data, type), null, Check.Execution()))],
            Check.Execution()
        );
        Assert.Equal(
            start.Fit.LogLikelihood,
            new ExponentialSolver(problem, em: false).Maximise(ExponentialFit.StartFrom(problem, start), 0, 1).Value,
            1e-6
        );
        Assert.True(
            Make.Fit(larger, new FitOptions { Start = start, Search = Search.Local }, series).Fit.LogLikelihood
                >= start.Fit.LogLikelihood - 1e-6
        );
    }

    [Fact]
    public void AStartOfOtherTypesIsRefused() =>
        Check.Refuses(
            () => Make.Fit("std-1", new FitOptions { Start = Places.Model("state-kernels-intc") }, FactorPath),
            "sell, buy",
            "a, b"
        );

    [Theory]
    [InlineData("std-3")]
    [InlineData("kernel=2*exp kernel-state=state*lot baseline=state(state) factor=table(lot)")]
    [InlineData("kernel=3*exp factor=exp(u,v)")]
    [InlineData("kernel=2*exp(decay=shared)")]
    public void AFewEventsGiveAResultAndAWarning(string spec) => Assert.All(Enumerable.Range(0, 40), seed =>
        {
            EventSeries series = Make.Awkward(8 + seed, seed, halt: false).WithWindow(0, 10);
            HawkesModel model = HawkesModel.FromJson(Make.Fit(spec, series).ToJson());
            Assert.InRange(model.Fit.LogLikelihood, Make.Fit("poisson", series).Fit.LogLikelihood - 1e-3, double.MaxValue);
            EventSeries[] prepared = [.. Make.Score(model, series).Episodes];
            double plain = model.Types.Select((_, type) => new PlainScore(model, type, prepared).LogLikelihood).Sum();
            Check.Close(plain, model.Fit.LogLikelihood, 1e-7);
            Check.Mentions(string.Concat(model.Fit.Warnings), "too few events");
            Assert.Equal(
                !model.Fit.Converged,
                model.Fit.Warnings.Any(warning => warning.Contains("did not converge", StringComparison.Ordinal))
            );
        });

    [Fact]
    public void AnEmptyTypeStateOrColumnGivesAResultAndAWarning()
    {
        double[] times = [.. Enumerable.Range(0, 300).Select(row => (double)row)];
        Column[] columns =
        [
            Column.OfLabels("s", times.Select(time => time < 290 ? "x" : "y")),
            Column.OfNumbers("c", times.Select(_ => 5.0)),
        ];
        var series = EventSeries.Create(times, times.Select(time => time < 295 ? "a" : "b"), columns);
        HawkesModel model = Make.Fit("kernel-state=s baseline=state(s) factor=exp(c)", series.WithWindow(to: 280));
        Assert.True(model.Fit.Converged);
        Check.Mentions(
            string.Concat(model.Fit.Warnings),
            "no events of type b",
            "No transition was seen for a in y",
            "never has s = y",
            "c never changes"
        );
        Assert.All(model.Intensities[1].Kernels, term => Assert.Equal(0, term.Weight));
        Assert.True(double.IsFinite(Make.Score(model, series).LogLikelihood));
    }

    [Fact]
    public void ASourceThatOnlyHistoryHasGetsNoWeight()
    {
        HawkesModel model = Make.Fit(
            "std-1",
            EventSeries.Create([0, 1.001, 1.002, 1.003, 5, 9], ["b", "a", "a", "a", "a", "a"]).WithWindow(1, 10)
        );
        Assert.Equal((true, "b", 0), (model.Fit.Converged, model.Terms()[1].Source, model.Terms()[1].Weight));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" baseline=linear")]
    [InlineData(" kernel=rayleigh")]
    public void AColumnFarFromZeroGivesTheSameFit(string words)
    {
        var far = Column.OfNumbers(
            "x1",
            Enumerable.Range(0, FactorPath.Rows).Select(row => 5000 + FactorPath.GetColumn("x1").NumberAt(row))
        );
        (string spec, EventSeries moved) = ("factor=exp(x1,x2)" + words, FactorPath.With(far));
        (HawkesModel near, HawkesModel model) = (Make.Fit(spec, FactorPath), Make.Fit(spec, moved));
        Assert.Equal(near.Fit.LogLikelihood, model.Fit.LogLikelihood, 1e-4);
        Assert.Equal(near.Fit.LogLikelihood, Make.Score(HawkesModel.FromJson(model.ToJson()), moved).LogLikelihood, 1e-4);
        Assert.Equal(near.Terms()[0].StandardErrors["weight"].Value, model.Terms()[0].StandardErrors["weight"].Value, 0.003);
        Assert.DoesNotContain("centres", near.ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void AValueOutsideTheWindowCannotOverflowTheFactor()
    {
        var wild = Column.OfNumbers(
            "x1",
            Enumerable.Range(0, FactorPath.Rows).Select(row => row == FactorPath.Rows - 2 ? 1e9 : FactorPath.GetColumn("x1").NumberAt(row))
        );
        HawkesModel model = Make.Fit(Factor, FactorPath.With(wild).WithWindow(to: 2000));
        Assert.Equal(Make.Fit(Factor, FactorPath.WithWindow(to: 2000)).Fit.LogLikelihood, model.Fit.LogLikelihood);
        Check.Refuses(() => Make.Score(model, FactorPath.With(wild)), "the factor is exp(", "x1, x2");
    }

    [Fact]
    public void ARowWithNoTypeAndNoLabelKeepsTheState()
    {
        EventSeries With(params string[] states) =>
            EventSeries.Create([0, 1, 2, 3, 4], ["", "a", "", "a", "a"], [Column.OfLabels("s", states)]);
        Assert.Equal(
            Make.Fit("kernel-state=s", With("y", "y", "y", "x", "y")).ToJson(),
            Make.Fit("kernel-state=s", With("", "y", "", "x", "y")).ToJson()
        );
        Check.Refuses(() => Make.Fit("kernel-state=s", With("y", "y", "y", "", "y")), "row 4", "column 's' is empty");
    }

    [Fact]
    public void NoEventsOrNoTimeIsRefused()
    {
        Check.Refuses(() => Make.Fit("std-1", EventSeries.Create([1, 2]).WithWindow(5, 6)), "no events in the window [5, 6)");
        Check.Refuses(() => Make.Fit("std-1", EventSeries.Create([1, 1])), "no observed time");
    }
}
