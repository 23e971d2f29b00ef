using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Selection;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Selection;

public sealed class ModelSelectionTests
{
    [Theory]
    [InlineData("std-2", "std-1", true)]
    [InlineData("std-1", "std-2", false)]
    [InlineData("msd-I-S1-3", "msd-I-2", true)]
    [InlineData("msd-I-S1-3", "msd-S2-1", false)]
    [InlineData("ksd-I-S-1", "ksd-S-1", true)]
    [InlineData("ksd-I-1", "msd-I-1", false)]
    [InlineData("book-2", "std-1 cross=none", true)]
    [InlineData("book-2", "std-1", false)]
    [InlineData("book-1", "book-0", true)]
    [InlineData("kernel=exp+exp(decay=5)", "kernel=exp(decay=5)+exp(decay=7)", true)]
    [InlineData("kernel=exp(decay=5)", "std-1", false)]
    [InlineData("kernel=exp(decay=shared)", "std-1", false)]
    [InlineData("kernel=exp(weight=0.5)", "poisson", false)]
    [InlineData("kernel=gauss+exp", "kernel=gauss", true)]
    [InlineData("kernel=gauss", "std-1", false)]
    [InlineData("std-1 baseline=steps(30m)", "poisson baseline=steps(1h)", true)]
    [InlineData("std-1 baseline=steps(40m)", "poisson baseline=steps(1h)", false)]
    public void NestingFollowsFromTheSpecs(string outer, string inner, bool contains) =>
        Assert.Equal(contains, Nesting.Contains(ModelSpec.Parse(outer), ModelSpec.Parse(inner)));

    [Fact]
    public void ALargerModelNeverScoresBelowOneThatItContains()
    {
        string[] specs =
        [
            "poisson",
            "poisson baseline=steps(10)",
            "std-1",
            "kernel=exp",
            "std-1 cross=none",
            "std-3",
            "std-2 factor=exp(u)",
            "std-3 factor=exp(u,v)",
            "std-1 factor=table(lot)",
            "std-1 factor=bins(v)",
            "std-1 kernel-state=lot",
            "std-1 kernel-state=state*lot",
            "std-1 baseline=steps(10)",
            "kernel=exp+rayleigh",
        ];
        Ranking ranking = Run(Samples.Whole([Make.Awkward(500, 2)]), specs);
        Assert.Empty(ranking.Failures);
        Assert.All(ranking.Models, outer =>
            Assert.All(ranking.Models.Where(inner => Nesting.Contains(outer.Spec, inner.Spec)), inner =>
                Assert.True(outer.Fit.LogLikelihood >= inner.Fit.LogLikelihood - 1e-6, $"{outer.Name} is below {inner.Name}")
            )
        );
    }

    [Fact]
    public void TheTestIsThePapersRatio()
    {
        Samples samples = Samples.At([Make.Path(Make.Simple(1, 0.5, 4), 300)], 200);
        Ranking ranking = Run(samples, "poisson", "std-1");
        PlainScore[] plain = [.. ranking.Models.Select(model => new PlainScore(model.Model, 0, samples.Test))];
        double deviation = Math.Sqrt(plain[0].Intensities.Zip(plain[1].Intensities, (a, b) => Math.Pow(Math.Log(a / b), 2)).Sum());
        Assert.Equal(("std-1", 0), (ranking.Best.Name, ranking.ZAgainstBest(ranking.Best)));
        Check.Close((plain[1].LogLikelihood - plain[0].LogLikelihood) / deviation, ranking.ZAgainstBest(ranking.Models[1]), 1e-8);
    }

    /// <summary>The truth depends on x1 and x2 alike. Of 200 tests at 10%, 20 should reject, give or take 4.</summary>
    [Fact]
    public void TheTestHoldsItsSize()
    {
        HawkesModel truth = Places.Model("exp-factor-1");
        int rejected = Enumerable
            .Range(1, 200)
            .Select(seed =>
                Run(
                    Samples.At([Make.Path(truth, 1200, seed)], 800),
                    "kernel=exp(decay=6) factor=exp(x1)",
                    "kernel=exp(decay=6) factor=exp(x2)"
                )
            )
            .Count(ranking => ranking.ZAgainstBest(ranking.Models[1]) < -Ranking.Critical);
        Assert.InRange(rejected, 8, 33);
    }

    [Fact]
    public void AWinnerWithTheMostTermsIsSaidToBeAtTheEdge()
    {
        Samples samples = Samples.Whole([Make.Path(Places.Model("exp-factor-3"), 2000)]);
        Check.Mentions(string.Concat(Run(samples, "std-1", "std-2").Findings), "std-2 is at the edge");
        Ranking inside = Run(Samples.Whole([Make.Path(Make.Simple(1, 0.5, 4), 1000)]), "poisson", "std-1", "kernel=exp+exp(decay=1e6)");
        Assert.Equal("std-1", inside.Best.Name);
        Assert.DoesNotContain(inside.Findings, line => line.Contains("edge", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("buy sell buy", "T+ T- La", true, "ksd-I-3 ksd-I-5 ksd-kind-3 ksd-kind-5 std-4 std-5")]
    [InlineData("buy sell buy", "T+ T- T+", true, "ksd-I-3 ksd-I-5 std-4 std-5")]
    [InlineData("buy sell buy", "x y z", false, "std-4 std-5")]
    [InlineData("a b c d e a", "T+ T- La Lb Ca Cb", true, "ksd-I-3 ksd-kind-3")]
    public void TheDefaultSetGivesEveryFamilyTheSameTerms(string types, string kinds, bool book, string beyondThreeTerms)
    {
        string[] rows = types.Split(' ');
        EventSeries series = EventSeries.Create(
            rows.Select((_, row) => (double)row),
            rows,
            [Column.OfLabels("kind", kinds.Split(' ')), Column.OfLabels(book ? "imbalance_state" : "other", rows.Select(_ => "neutral"))]
        );
        Assert.Equal(
            $"auto poisson std-1 std-2 std-3 {beyondThreeTerms}".Split(' ').Order(StringComparer.Ordinal),
            SpecSets.Default([series]).Select(spec => spec.ToString()).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void AicFindsThreeTerms()
    {
        string[] specs = [.. "234".Select(terms => $"kernel={terms}*exp factor=exp(x1,x2)")];
        Assert.Equal(specs[1], Run(Samples.Whole([Make.Path(Places.Model("exp-factor-3"), 10_000)]), specs).Best.Name);
    }

    [Fact]
    public void TheRivalLosesWhereStatesFollowTransitions()
    {
        Samples samples = Samples.At([Make.Path(Places.Model("state-kernels-multiscale"), 400)], 300);
        Ranking ranking = Run(samples, "std-1", "std-1 kernel-state=state");
        BenchmarkComparison comparison = BenchmarkComparison.Run(ranking, "state", new FitOptions(), Check.Execution(), progress: null);
        (JointModel best, ModelScore own) = (comparison.Models[0], Make.Score(ranking.Best.Model, samples.Training));
        Assert.Equal("std-1 kernel-state=state", best.Name);
        Check.Close(own.LogLikelihood + own.TransitionLogLikelihood.Value, best.Training.Pointwise.LogLikelihood, 1e-10);
        Assert.Equal(
            best.Training.Checks.Select(check => (check.Name, check.Count)),
            comparison.Benchmark.Training.Checks.Select(check => (check.Name, check.Count))
        );
        Assert.InRange(comparison.ZAgainstBest(comparison.Benchmark), double.MinValue, -Ranking.Critical);
        Assert.All(comparison.Models, model => Check.Close(model.Test.Pointwise.LogLikelihood, model.Test.Pointwise.Blocks.Sum(), 1e-9));
        Check.Mentions(comparison.Finding, "loses to std-1 kernel-state=state", "robust z");
    }

    [Fact]
    public void EveryEventIsInOneSample()
    {
        EventSeries[] days = [Make.Awkward(300, 1), Make.Awkward(30, 2), Make.Awkward(300, 3).WithWindow(from: 11)];
        Assert.All([Samples.At(days, 10), Samples.Last(days, 1)], samples =>
            Assert.Equal(Episodes.Counts(days, days[0].Types), Episodes.Counts([.. samples.Training, .. samples.Test], days[0].Types))
        );
    }

    private static Ranking Run(Samples samples, params string[] specs) =>
        ModelSelection.Run([.. specs.Select(ModelSpec.Parse)], samples, new FitOptions(), Check.Execution());
}
