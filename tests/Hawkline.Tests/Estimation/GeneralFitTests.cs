using Hawkline.Estimation;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Branching;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class GeneralFitTests
{
    public GeneralFitTests() => KernelKind.Register(WeibullKernel.Weibull);

    [Theory]
    [InlineData("kernel=gauss+exp baseline=cosine marks=perceptron(v,u) factor=exp(u,v)")]
    [InlineData("kernel=gamma kernel-state=lot baseline=steps(10) marks=categorical(state) factor=table(state)")]
    [InlineData("kernel=powerlaw+exp(decay=per-target) baseline=linear factor=bins(u,v)")]
    [InlineData("kernel=truncated-powerlaw(start=1ms,end=2)+rayleigh(weight=0.1) baseline=state(lot) factor=linear(u,v)")]
    [InlineData("kernel=weibull+uniform(start=0,width=0.1,delay=0.05) baseline=cosine(period=7) factor=positive(v)")]
    public void TheValueIsTheScorersAndTheDerivativesAreThoseOfDifferences(string spec)
    {
        EventSeries[] episodes = [Make.Awkward(500, 1), Make.Awkward(200, 2)];
        var data = new FitData(ModelSpec.Parse(spec), episodes);
        ParameterMap[] maps = [new(data, 0), new(data, 1)];
        var random = new RandomStream(5);
        double[][] points = Array.ConvertAll(maps, map =>
            map.Coordinates.Select(each =>
                    Math.Clamp(
                        each.Start + 0.05 + (0.1 * random.NextDouble()) + (each.IsLog && each.Start > 1 ? -2 : 0),
                        each.Low,
                        each.High
                    )
                )
                .ToArray()
        );
        HawkesModel model = UnscoredFit.Of([.. maps.Zip(points, (map, x) => new TargetEstimate(map, x, Converged: true))], new()).Model;
        var problem = new GeneralLikelihood(maps[0], 1, Check.Execution());
        Check.Close(Make.Score(model, episodes).Types[0].LogLikelihood, problem.Value(points[0]), 1e-9);

        Evaluation Examine(double[] x)
        {
            var at = new Evaluation(x.Length);
            x.CopyTo(at.X, 0);
            problem.Evaluate(at);
            return at;
        }

        Evaluation point = Examine(points[0]);
        int[] moving =
        [
            .. Enumerable.Range(0, maps[0].Size).Where(index => maps[0].Coordinates[index].Low < maps[0].Coordinates[index].High),
        ];
        foreach (int column in moving)
        {
            double step = 1e-3 / Math.Sqrt(Math.Max(1e4, point.Information[column * (maps[0].Size + 1)]));
            Evaluation At(double by) => Examine([.. points[0].Select((value, index) => value + (index == column ? by : 0))]);
            (Evaluation above, Evaluation below) = (At(step), At(-step));
            Check.Close((above.Value - below.Value) / (2 * step), point.Gradient[column], 1e-4, $"slope {column}");
            foreach (int row in moving)
            {
                double size = Math.Sqrt(
                    Math.Abs(point.Information[row * (maps[0].Size + 1)] * point.Information[column * (maps[0].Size + 1)])
                );
                Assert.Equal(
                    (below.Gradient[row] - above.Gradient[row]) / (2 * step),
                    point.Information[(row * maps[0].Size) + column],
                    2e-3 * (1 + size)
                );
            }
        }
    }

    [Theory]
    [InlineData("kernel=exp factor=exp(x1,x2)")]
    [InlineData("kernel=exp(decay=shared) factor=exp(x1,x2)")]
    public void OnAnExponentialSpecItFindsWhatTheVectorFitFinds(string spec)
    {
        EventSeries path = Make.Path(Places.Model("exp-factor-1"), 1500);
        HawkesModel expected = Make.Fit(spec, path);
        UnscoredFit general = GeneralFit.Run(ModelSpec.Parse(spec), [path], new FitOptions(), null, Check.Execution(), null);
        FitResult fit = FitScoring.Finish(general, [path], new FitOptions(), Check.Execution());
        (HawkesModel actual, FitSummary facts) = (fit.Model, fit.Model.Fit);
        Assert.Equal((true, expected.Fit.Parameters), (facts.Converged, facts.Parameters));
        foreach (
            (ModelPart one, ModelPart other) in expected
                .Intensities.SelectMany(each => each.Parts)
                .Zip(actual.Intensities.SelectMany(each => each.Parts))
        )
        {
            Assert.All(one.ParameterValues.Zip(other.ParameterValues), pair => Check.Close(pair.First, pair.Second, 2e-3));
            Assert.All(one.StandardErrors, error => Assert.Equal(1, other.StandardErrors[error.Key].Value / error.Value.Value, 5e-3));
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 0)]
    [InlineData(6, 0)]
    [InlineData(8, 0)]
    [InlineData(10, 0)]
    [InlineData(11, 0.9)]
    [InlineData(12, 0)]
    [InlineData(14, 0)]
    [InlineData(17, 0)]
    [InlineData(0, 0.9)]
    public void EachKindIsRecovered(int index, double delay)
    {
        var truth = new HawkesModel([new("a", new ConstantBaseline(0.3), [new("a", 0.6, Shapes.All[index], delay: delay)])]);
        EventSeries path = Make.Path(truth, 6000, index);
        HawkesModel fitted = Make.Fit(ModelSpec.Of(truth).Expansion, path);
        Assert.True(fitted.Fit.Converged);
        Assert.InRange(fitted.Fit.LogLikelihood - Make.Score(truth, path).LogLikelihood, -0.5, 12);
        Assert.All([0.3, 0.6, 0.8], share =>
            Assert.Equal(0.6 * share, fitted.Terms()[0].NormUpTo(delay + Shapes.All[index].Quantile(share)), 0.05)
        );
    }

    /// <summary>Mixtures with marks, beside states, moving baselines and factors.</summary>
    [Theory]
    [InlineData(1, "kernel=2*gauss baseline=steps(10) marks=categorical(lot) factor=exp(x1,x2) kernel-state=state")]
    [InlineData(22, "kernel=powerlaw+exp baseline=steps(10) marks=categorical(lot) factor=table(mode)")]
    [InlineData(10, "kernel=gamma+uniform baseline=cosine marks=perceptron(size)")]
    [InlineData(29, "kernel=rayleigh+exp baseline=constant marks=categorical(lot) factor=linear(x1)")]
    public void CombinationsFitAsWellAsTheirTruthAndReadBack(int design, string spec)
    {
        HawkesModel truth = Designs.Model(design);
        EventSeries path = Designs.Path(truth, 460, design).WithWindow(60, 460);
        HawkesModel fitted = Make.Fit(spec, path);
        Assert.InRange(fitted.Fit.LogLikelihood - Make.Score(truth, path).LogLikelihood, 0, fitted.Fit.Parameters + 10);
        ReadsBack(fitted, path);
        HawkesModel again = Make.Fit(spec, new FitOptions { Start = fitted, Search = Search.Local }, path);
        Assert.InRange(again.Fit.LogLikelihood - fitted.Fit.LogLikelihood, -1e-6, 3);
    }

    [Fact]
    public void AWaveIsFoundAmongHundredsOfCyclesWhateverTheClock()
    {
        var truth = new HawkesModel([new("a", new CosineBaseline(0.2, 0.5, 0.9, 1), [new("a", 0.4, new GaussKernel(1.5, 0.5))])]);
        EventSeries path = Make.Path(truth, 3000);
        var shifted = new EventSeries(
            "shifted",
            1_700_000_000,
            [.. path.Times.ToArray().Select(time => time / 1000)],
            path.Codes.ToArray(),
            path.Types,
            [],
            new Window(1_700_000_000, 1_700_000_003)
        );
        (HawkesModel one, HawkesModel other) = (
            Make.Fit("kernel=gauss baseline=cosine", path),
            Make.Fit("kernel=gauss baseline=cosine", shifted)
        );
        Baseline wave = one.Intensities[0].Baseline;
        Assert.All(wave.ParameterNames, (name, at) =>
            Assert.Equal(truth.Intensities[0].Baseline.ParameterValues[at], wave.ParameterValues[at], 3.5 * wave.StandardErrors[name].Value)
        );
        Assert.Equal(one.Terms()[0].Weight, other.Terms()[0].Weight, 1e-3);
    }

    [Theory]
    [InlineData("kernel=exp(decay=shared,delay=fit)", 11)]
    [InlineData("kernel=exp(decay=shared,delay=0.2)+rayleigh(scale=3) baseline=linear", 13)]
    public void ADecayIsSharedBesideAnyOtherPart(string spec, int parameters)
    {
        KernelTerm Term(string source, double weight) => new(source, weight, new ExpKernel(5), delay: 0.2);
        var truth = new HawkesModel([
            new("a", new ConstantBaseline(0.3), [Term("a", 0.3), Term("b", 0.2)]),
            new("b", new ConstantBaseline(0.2), [Term("a", 0.25), Term("b", 0.35)]),
        ]);
        EventSeries path = Make.Path(truth, 2500);
        HawkesModel fitted = Make.Fit(spec, path);
        KernelTerm[] terms = [.. fitted.Terms().Where(term => term.Shape is ExpKernel)];
        (double decay, double? error) = Assert.Single(terms.Select(term => (term.Decay(), term.StandardErrors["decay"])).Distinct());
        Assert.Equal(5, decay, 3 * error.Value);
        Assert.All(terms, term => Assert.Equal(0.2, term.Delay, 0.01));
        Assert.Equal((true, parameters), (fitted.Fit.Converged, fitted.Fit.Parameters));
        Assert.InRange(fitted.Fit.LogLikelihood - Make.Score(truth, path).LogLikelihood, 0, parameters + 10);
    }

    [Fact]
    public void AShapeWithNothingToExplainDoesNotShrinkOntoChanceLags()
    {
        HawkesModel[] fits =
        [
            .. from kind in (string[])["uniform", "triangular", "gauss"]
            from seed in Enumerable.Range(1, 8)
            select Make.Fit($"kernel={kind}", Flows.Poisson(300, seed, 1)),
        ];
        Assert.All(fits.Select(fit => fit.Terms()[0]).Where(term => term.Weight > 0), term =>
            Assert.InRange(term.Shape.Quantile(0.5) / (term.Shape.Quantile(0.9) - term.Shape.Quantile(0.1)), 0, 10)
        );
        Check.Mentions(string.Concat(fits.SelectMany(fit => fit.Fit.Warnings)), "a -> a", "by chance");
    }

    [Fact]
    public void ANarrowSpikeThatIsRealIsKept()
    {
        var truth = new HawkesModel([new("a", new ConstantBaseline(0.1), [new("a", 0.3, new UniformKernel(1, 0.01))])]);
        HawkesModel fitted = Make.Fit("kernel=uniform", Make.Path(truth, 3000));
        Assert.Equal(0.01, ((UniformKernel)fitted.Terms()[0].Shape).Width, 0.001);
        Assert.Empty(fitted.Fit.Warnings);
    }

    [Fact]
    public void ShapesSummedInOnePassHaveTheSumsThatEachHasAlone()
    {
        var map = new ParameterMap(new FitData(ModelSpec.Parse("kernel=gauss marks=categorical(lot)"), [Make.Awkward(1500, 1)]), 0);
        TermSumCache cache = new GeneralLikelihood(map, 1, Check.Execution()).Pass.Sums;
        double[] x = [.. map.Coordinates.Select(each => each.Of(1.5 * each.ValueAt(each.Start)))];
        Kernel[] shapes = [new GaussKernel(0.1, 0.02), new UniformKernel(0.5, 1), new PowerLawKernel(0.5, 100), new GammaKernel(0.5, 3)];
        KernelTerm[] terms = [.. shapes.Select(shape => new KernelTerm("a", 1, shape))];
        foreach ((KernelTerm term, TermSums together) in terms.Zip(cache.Try(0, terms, x)))
        {
            TermSums alone = cache.Try(0, [term], x)[0];
            Assert.All(alone.AtEvents.Zip(together.AtEvents), pair => Check.Close(pair.First, pair.Second, 1e-7));
            Assert.All(alone.OverSpans.Zip(together.OverSpans), pair => Check.Close(pair.First, pair.Second, 1e-7));
        }
    }

    [Theory]
    [InlineData("kernel=2*rayleigh")]
    [InlineData("kernel=rayleigh+rayleigh")]
    public void TermsThatCanChangePlacesAreListedFromTheFastest(string spec)
    {
        var map = new ParameterMap(new FitData(ModelSpec.Parse(spec), [Flows.Poisson(100, 1, 1)]), 0);
        double[] x = [0.5, 0.1, Math.Log(3), 0.2, Math.Log(2)];
        map.Sort(x);
        Assert.Equal([0.2, 0.1], map.Build(x).Kernels.Select(term => term.Weight));
    }

    [Fact]
    public void PoissonStepsAreTheRatesOfTheirCounts()
    {
        EventSeries series = EventSeries.Create([1, 2, 3, 4, 11, 12, 35]).WithWindow(0, 40);
        HawkesModel model = Make.Fit("kernel=none baseline=steps(10)", series);
        var steps = (StepsBaseline)model.Intensities[0].Baseline;
        Assert.Equal([10, 20, 30], steps.Edges);
        Assert.Equal([0.4, 0.2, 0, 0.1], steps.Rates.Select(rate => Math.Round(rate, 4)));
        Assert.Equal((0.2, 4, true), (Math.Round(steps.StandardErrors["rates[0]"].Value, 4), model.Fit.Parameters, model.Fit.Converged));
    }

    [Fact]
    public void ThinDataGivesAFitAndWarnings()
    {
        EventSeries series = EventSeries.Create([1, 1, 2.5], ["a", "b", "a"]).WithWindow(2, 4);
        Assert.All(["kernel=gamma+uniform baseline=cosine", "kernel=truncated-powerlaw+triangular(delay=fit) baseline=linear"], spec =>
            Check.Mentions(string.Concat(Make.Fit(spec, series).Fit.Warnings), "no events of type b", "too few events")
        );
    }

    /// <summary>Ties, a halt, history and rows of no type, with too few events for the parameters.</summary>
    [Fact]
    public void AnyCombinationGivesAModelThatReadsBack()
    {
        string[][] words =
        [
            [
                .. KernelKind.Known.All.Select(kind => $"kernel={kind.Name}"),
                "kernel=none",
                "kernel=2*exp(delay=fit)",
                "kernel=gauss(weight=0.2)",
                "kernel=2*exp(decay=shared)",
                "kernel=exp(decay=shared)+gamma",
            ],
            ["baseline=constant", "baseline=steps(1)", "baseline=cosine", "baseline=linear", "baseline=state(lot)"],
            [
                "factor=none",
                "factor=exp(u,halted)",
                "factor=table(state)",
                "factor=bins(v)",
                "factor=linear(u,v)",
                "factor=positive(v,halted)",
            ],
            ["marks=none", "marks=categorical(state)", "marks=perceptron(v,halted)"],
            ["cross=all", "cross=none", "kernel-state=lot"],
        ];
        var random = new RandomStream(11);
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            string spec = string.Join(' ', words.Select(choices => choices[random.Next(choices.Length)]));
            EventSeries series = Make.Awkward(20 + (2 * seed), seed, halt: seed % 2 == 0);
            HawkesModel model = Make.Fit(spec, series);
            Assert.True(
                model.Fit.LogLikelihood >= Make.Fit("poisson", series).Fit.LogLikelihood - 1e-3
                    || spec.Contains("weight=", StringComparison.Ordinal),
                spec
            );
            ReadsBack(model, series);
        });
    }

    private static void ReadsBack(HawkesModel model, EventSeries series)
    {
        double score = Make.Score(model, series).LogLikelihood;
        Assert.Equal(score, Make.Score(HawkesModel.FromJson(model.ToJson()), series).LogLikelihood);

        // A full score cuts time at every row, so it adds the same figure up in another order.
        Check.Close(score, model.Fit.LogLikelihood, 1e-14, model.Fit.Spec);
    }
}
