using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class LinkFitTests
{
    private static readonly EventSeries Inhibited = Make.Path(Truth(Link.Relu), 700);

    [Theory]
    [InlineData("relu", 0)]
    [InlineData("softplus", 0.3)]
    public void SignedWeightsAreRecoveredAndTheirIntervalsCover(string link, double scale)
    {
        HawkesModel truth = Truth(scale > 0 ? Link.Softplus(scale) : Link.Relu);
        List<bool> covers = [];
        for (int seed = 1; seed <= 12; seed++)
        {
            EventSeries path = Make.Path(truth, 2000, seed);
            FitResult fit = Fit($"std-1 link={link}", path);
            Assert.True(fit.Model.Fit.Converged);
            Assert.InRange(fit.Score.LogLikelihood - Make.Score(truth, path).LogLikelihood, 0, 20);
            covers.AddRange(
                from estimate in fit.Parameters
                let real = truth.Intensities[estimate.Place.Type].Parts[estimate.Place.Part].Parameters[estimate.Name]
                select estimate.Interval is var (low, high) && low <= real && real <= high
            );
        }

        Assert.InRange(covers.Average(covered => covered ? 1.0 : 0), 0.88, 0.995);
    }

    [Fact]
    public void AnInhibitingGaussianIsFound()
    {
        KernelTerm[] terms = [new("a", -0.4, new GaussKernel(0.6, 0.15))];
        var truth = new HawkesModel([new("a", new ConstantBaseline(1), terms) { Link = Link.Relu }]);
        KernelTerm found = Assert.Single(Fit("kernel=gauss link=relu", Make.Path(truth, 2000)).Model.Terms());
        Assert.All(["weight", "location", "scale"], name =>
            Assert.Equal(terms[0].Parameters[name], found.Parameters[name], 3.5 * found.StandardErrors[name].Value)
        );
    }

    [Theory]
    [InlineData("kernel=2*exp factor=exp(u)", "relu")]
    [InlineData("kernel=exp kernel-state=lot baseline=state(state)", "softplus")]
    [InlineData("kernel=exp(decay=shared) factor=table(state)", "relu")]
    [InlineData("kernel=exp marks=categorical(lot) baseline=linear", "relu")]
    [InlineData("kernel=exp factor=bins(u)", "softplus")]
    [InlineData("kernel=grid(gauss,3,1ms,1s,log)", "relu")]
    [InlineData("kernel=none", "softplus")]
    public void ItNeverEndsBelowTheLinearFitAndIsSavedWhole(string form, string link)
    {
        EventSeries[] episodes = [Make.Awkward(400, 1), Make.Awkward(150, 2)];
        HawkesModel model = Make.Fit($"{form} link={link}", episodes);
        Assert.True(model.Fit.LogLikelihood > Make.Fit(form, episodes).Fit.LogLikelihood - 1e-3);
        Assert.All(model.Intensities, intensity => Assert.Equal(link, intensity.Link.Kind));
        Assert.Equal(model.ToJson(), HawkesModel.FromJson(model.ToJson()).ToJson());
    }

    [Fact]
    public void HeldWeightsMayBeNegativeAndAHeldScaleStays()
    {
        HawkesModel model = Make.Fit("kernel=exp(weight=-0.5)+exp(decay=5) link=softplus(0.05)", Inhibited);
        Assert.Equal([-0.5, -0.5, -0.5, -0.5], model.Terms().Where((_, at) => at % 2 == 0).Select(term => term.Weight));
        Assert.All(model.Intensities, intensity => Assert.Equal(Link.Softplus(0.05), intensity.Link));
        Check.Refuses(() => ModelSpec.Parse("kernel=exp(weight=-0.5)"), "link=relu");
    }

    [Fact]
    public void AStartThatForbidsEventsStillReachesTheMaximum()
    {
        HawkesModel start = Truth(Link.Relu, depth: 10);
        Assert.Equal(double.NegativeInfinity, Make.Score(start, Inhibited).LogLikelihood);
        HawkesModel local = Make.Fit("std-1 link=relu", new FitOptions { Start = start, Search = Search.Local }, Inhibited);
        Assert.Equal(Make.Fit("std-1 link=relu", Inhibited).Fit.LogLikelihood, local.Fit.LogLikelihood, 0.01);
    }

    [Theory]
    [InlineData("std-1 link=relu penalty=lasso(2)")]
    [InlineData("std-1 link=softplus penalty=ridge(1)")]
    public void APenaltyKeepsStrongInhibition(string spec) => Assert.InRange(Make.Fit(spec, Inhibited).Terms()[0].Weight, -1.2, -0.5);

    [Fact]
    public void TheBootstrapRefitsEveryPathAndThreadsChangeNothing()
    {
        FitResult Run(int threads) => Fit("std-1 link=relu", Inhibited, new FitOptions { Bootstrap = 20, Threads = threads });
        FitResult fit = Run(1);
        Assert.Equal(20, fit.Bands.Replicates);
        Assert.Equal(fit.Model.ToJson(), Run(2).Model.ToJson());
    }

    [Fact]
    public void AKernelThatRisesIsTwoCancellingExponentialsAndTheFitSaysSo()
    {
        var truth = new HawkesModel([new("a", new ConstantBaseline(0.5), [new("a", 0.6, new GammaKernel(2.5, 20))])]);
        HawkesModel model = Make.Fit("std-2 link=relu", Make.Path(truth, 2000));
        Assert.True(model.Fit.Converged);
        Assert.Equal(0.6, model.Terms().Sum(term => term.Weight), 0.06);
        Check.Mentions(string.Join(' ', model.Fit.Warnings), "opposite signs");
    }

    [Theory]
    [InlineData(FitMethod.Em)]
    [InlineData(FitMethod.Ls)]
    [InlineData(FitMethod.Aslsd)]
    public void OtherMethodsRefuseALink(FitMethod method) =>
        Check.Refuses(() => Fit("std-1 link=relu", Inhibited, new FitOptions { Method = method }), "its link", "mle");

    private static FitResult Fit(string spec, EventSeries path, FitOptions options = null) =>
        Estimator.Fit(ModelSpec.Parse(spec), [path], options, progress: null, Check.Token);

    private static HawkesModel Truth(Link link, double depth = 0.8) =>
        new([
            new("a", new ConstantBaseline(1), [new("a", -depth, new ExpKernel(3)), new("b", 0.5, new ExpKernel(5))]) { Link = link },
            new("b", new ConstantBaseline(0.8), [new("a", 0.4, new ExpKernel(8)), new("b", -0.5, new ExpKernel(2))]) { Link = link },
        ]);
}
