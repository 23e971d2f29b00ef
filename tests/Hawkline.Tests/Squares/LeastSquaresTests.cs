using System.Text.Json.Nodes;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

public sealed class LeastSquaresTests
{
    [Theory]
    [InlineData("poisson", -4.635, null)]
    [InlineData("kernel=exp", -6.375, 0.917)]
    [InlineData("kernel=none baseline=steps(200)", -5.581, null)]
    [InlineData("kernel=exp baseline=steps(200)", -6.404, null)]
    public void GivesTheThesisFiguresOnMalaria(string spec, double objective, double? weight)
    {
        JsonNode model = Run.Json(
            "fit",
            Places.RealData("malaria.csv"),
            "--time-column",
            "time_jitter",
            "--from",
            "0",
            "--to",
            "1000",
            "--method",
            "ls",
            "--model",
            spec
        );

        Assert.Equal(objective, (double)model["fit"]!["leastSquares"]!, 5e-4);
        if (weight is not null)
        {
            Assert.Equal(weight.Value, (double)model["intensities"]![0]!["kernels"]![0]!["weight"]!, 5e-4);
        }
    }

    [Theory]
    [InlineData("kernel=none baseline=linear")]
    [InlineData("kernel=exp(decay=per-target) baseline=steps(9)")]
    [InlineData("kernel=2*exp kernel-state=lot baseline=state(state)")]
    [InlineData("kernel=exp(decay=shared)+exp(decay=3,weight=0.1)")]
    [InlineData("kernel=exp baseline=cosine marks=categorical(lot)")]
    [InlineData("kernel=grid(triangular,4,1ms,1,log) cross=none")]
    [InlineData("kernel=grid(exp,4,10us,1,log) baseline=cosine(period=20)")]
    [InlineData("kernel=exp(decay=per-target)+exp(decay=3) kernel-state=state")]
    public void EndsAtAMinimumOfTheScorersObjective(string spec)
    {
        EventSeries[] episodes = Points.Episodes(900);
        HawkesModel model = Fits.Exact(spec, episodes);
        double best = model.Fit!.LeastSquares!.Value;

        Assert.True(model.Fit.Converged);
        Check.Close(Make.Score(model, episodes).LeastSquares, best, 1e-7);
        Assert.InRange(Make.Score(Make.Fit(spec, episodes), episodes).LeastSquares, best - (1e-7 * Math.Abs(best)), double.MaxValue);
        Assert.Equal(model.ToJson(), Fits.Exact(spec, episodes, new FitOptions { Threads = 1 }).ToJson());
    }

    [Fact]
    public void ASourceThatIsSeenOnlyInAHaltStillHasTheScorersObjective()
    {
        double[] times = [.. Make.Path(Make.Simple(1, 0.5, 300), 200).Times.ToArray().Concat([100, 100.001, 100.002, 100.0021]).Order()];
        EventSeries[] series =
        [
            EventSeries.Create(
                times,
                times.Select(time => time == 100.001 ? "b" : time is 100 or 100.002 ? "" : "a"),
                [Column.OfNumbers("halted", times.Select(time => time is >= 100 and < 100.002 ? 1.0 : 0))]
            ),
        ];
        HawkesModel model = Fits.Exact("std-1", series);

        Check.Close(Make.Score(model, series).LeastSquares, model.Fit!.LeastSquares!.Value, 1e-9);
    }

    [Fact]
    public void RecoversTwoTypes()
    {
        HawkesModel truth = Places.Model("exp-2d");
        EventSeries[] path = [Make.Path(truth, 30_000)];

        Fits.Near(truth, Fits.Exact("std-1", path), path, 0.05);
    }

    [Fact]
    public void AGaussianGridRecoversTheRayleighMixture()
    {
        HawkesModel truth = Places.Model("rayleigh-mixture-1d");
        EventSeries[] path = [Make.Path(truth, 50_000)];

        Fits.Near(truth, Fits.Exact("kernel=grid(gauss,16,0.5,15.5)", path), path, 0.12);
    }

    [Fact]
    public void RecoversMarksAndACosine()
    {
        var truth = new HawkesModel([
            new(
                "a",
                new CosineBaseline(0.5, 0.8, 0.004, 1),
                [new("a", 0.3, new ExpKernel(5))],
                impacts: [new PerceptronImpact("a", -2, [new("size", 1.2)])]
            ),
        ]);
        EventSeries[] path = [Make.Path(truth, 20_000)];
        HawkesModel model = Fits.Exact("kernel=exp baseline=cosine marks=perceptron(size)", path);

        Fits.Near(truth, model, path, 0.1);
        foreach (double size in new[] { 0.1, 0.9 })
        {
            double Children(HawkesModel each) => each.Terms()[0].Weight * each.Intensities[0].Impacts[0].At(_ => "", _ => size);
            Assert.Equal(Children(truth), Children(model), 0.03);
        }
    }

    [Theory]
    [InlineData("ls", "kernel=gauss", "--method aslsd")]
    [InlineData("ls", "kernel=exp(delay=0.1)", "--method aslsd")]
    [InlineData("ls", "kernel=gauss factor=exp(x1)", "--method mle")]
    [InlineData("aslsd", "kernel=exp factor=exp(x1)", "--method mle")]
    [InlineData("aslsd", "kernel=gamma(shape=0.4)", "--method mle")]
    [InlineData("aslsd", "kernel=exp(decay=shared)", "--method ls")]
    public void AMethodThatDoesNotApplyNamesOneThatDoes(string method, string spec, string other)
    {
        using var scratch = new Scratch();
        string events = scratch.Write("events.csv", "time,type,x1\n1,a,0\n2,b,1\n4,a,0\n");

        Run.Hawkline("fit", events, "--method", method, "--model", spec).IsRefused($"--method {method} does not apply", other);
    }
}
