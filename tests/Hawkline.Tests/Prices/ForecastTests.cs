using System.Text.Json.Nodes;
using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Prices;

public sealed class ForecastTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void NinetyPercentIntervalsCoverNinetyPercent(int design)
    {
        // A count is whole, so a value on a quantile counts by the share of its step that lies inside.
        const int Forecasts = 150,
            Horizon = 4;
        HawkesModel model = Designs.Model(design);
        double[] covered = new double[3];
        for (int seed = 0; seed < Forecasts; seed++)
        {
            EventSeries path = Designs.Path(model, 15 + Horizon, seed);
            var forecast = new Forecast(
                model,
                path,
                new()
                {
                    From = 15,
                    Horizon = Horizon,
                    Paths = 200,
                    Seed = 1000 + seed,
                },
                Check.Execution()
            );
            int[] counts = Episodes.Counts([path.WithWindow(15)], model.Types);
            double wait = path.Times[Math.Min(path.Rows - 1, path.RowsBefore(15))] - 15;
            covered[0] += Inside(forecast.Total, counts.Sum());
            covered[1] += Inside(forecast.Price, (counts[0] - counts[1]) / 2.0);
            covered[2] += wait >= forecast.Next.WaitQuantile(0.05) && wait <= forecast.Next.WaitQuantile(0.95) ? 1 : 0;
        }

        Assert.All(covered, hits => Assert.Equal(0.9, hits / Forecasts, 3 * Math.Sqrt(0.09 / Forecasts)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(12)]
    [InlineData(39)]
    public void TheNextEventByIntegralsIsTheFirstOfSimulatedPaths(int design)
    {
        HawkesModel model = Designs.Model(design);
        EventSeries path = Designs.Path(model, 30, 1);
        NextEvent next = new Forecast(model, path, new() { Horizon = 0.2m, Paths = 2 }, Check.Execution()).Next;
        var plan = new SimulationPlan(
            model,
            new()
            {
                History = path,
                Covariates = path,
                To = 200,
            }
        );
        (int Type, double Wait)[] firsts =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(index => new PathWalker(plan, new RandomStream(1, index)))
                .Select(walker => (walker.Step(), walker.Time - 30)),
        ];
        void Agree(double exact, Func<(int Type, double Wait), double> of)
        {
            Estimate drawn = new Draws(firsts.Select(of)).Mean;
            Assert.Equal(exact, drawn.Value, 4 * drawn.StandardError);
        }

        Agree(next.Probabilities[0], first => first.Type == 0 ? 1 : 0);
        Agree(next.WithinHorizon[1], first => first is { Type: 1, Wait: < 0.2 } ? 1 : 0);
        Agree(next.MeanWait, first => first.Wait);
        double quartile = next.WaitQuantile(0.75);
        Agree(0.75, first => first.Wait < quartile ? 1 : 0);
    }

    [Fact]
    public void AnExponentialModelMatchesItsClosedForms()
    {
        // One event at the start, with μ = 2, w = ½ and β = 4: the mean intensity is 4 + (λ₀ − 4) exp(−2 u), and λ₀ is 6 for two.
        var forecast = new Forecast(
            Make.Simple(2, 0.5, 4),
            EventSeries.Create([3, 50, 50], ["a", "a", "a"]),
            new() { Horizon = 1 },
            Check.Execution()
        );
        Assert.Equal(6, forecast.Next.Intensities[0], 1e-9);
        Assert.Equal(1 - Math.Exp(-2 - (1 - Math.Exp(-4))), forecast.Next.WithinHorizon[0], 1e-9);
        double median = forecast.Next.WaitQuantile(0.5);
        Assert.Equal(Math.Log(2), (2 * median) + 1 - Math.Exp(-4 * median), 1e-5);
        Assert.Equal(4 + (1 - Math.Exp(-2)), forecast.Total.Mean.Value, 4 * forecast.Total.Mean.StandardError);
    }

    [Fact]
    public void AnEventThatMayNeverComeHasNoMeanWait()
    {
        var model = new HawkesModel([new("a", new ConstantBaseline(0), [new("a", 0.5, new GaussKernel(3, 1))])]);
        NextEvent next = new Forecast(model, EventSeries.Create([0], ["a"]), new() { Horizon = 1, Paths = 2 }, Check.Execution()).Next;
        Assert.Equal(1 - Math.Exp(-0.5), next.Probabilities[0], 1e-6);
        Assert.Equal((double.PositiveInfinity, double.PositiveInfinity), (next.MeanWait, next.WaitQuantile(0.5)));
    }

    [Fact]
    public void PathsThatExplodeAreCountedAndSaidSo()
    {
        // With weight 1.2 and no baseline, the line of one event dies out with the chance q = exp(1.2 (q − 1)) = 0.686.
        var forecast = new Forecast(
            Make.Simple(0, 1.2, 1000),
            EventSeries.Create([0], ["a"]),
            new() { Horizon = 1, Paths = 60 },
            Check.Execution()
        );
        Assert.Equal(0.314, forecast.ExplodedShare, 0.18);
        Assert.InRange(forecast.Total.Quantile(0.25).Value, 0, 1);
        Check.Mentions(forecast.Warnings.Single(), "exploded", "supercritical");
    }

    [Fact]
    public void TheCommandSeesNothingFromItsStartOnAndSaysWhatItHolds()
    {
        using var files = new Scratch();
        Designs.Model(1).Save(files["model.json"]);
        const string Known = "time,type,state,x1,x2,lot\n1,up,tight,0.1,0.2,odd\n2,down,wide,0.25,-0.5,round\n";
        string[] options = ["--from", "2.5", "--horizon", "2s", "--paths", "300"];
        JsonNode cut = Run.Json([
                "forecast",
                files["model.json"],
                files.Write("cut.csv", Known + "2.5,up,tight,0,0,odd\n2.6,up,tight,0,0,odd\n"),
                .. options,
            ]),
            whole = Run.Json([
                "forecast",
                files["model.json"],
                files.Write("whole.csv", Known + "3,down,unseen,1,1,block\n"),
                .. options,
                "--threads",
                "1",
            ]);
        Assert.Equal(cut.ToJsonString(), whole.ToJsonString());
        Check.Mentions(cut["assumptions"].ToJsonString(), "x1 = 0.25, x2 = -0.5", "starts at wide", "marks (lot)", "half a tick");
        Run.Hawkline("forecast", files["model.json"], files["cut.csv"], "--from", "0.5", "--horizon", "1").IsRefused("no rows before 0.5");
        Run.Hawkline("forecast", files["model.json"], files["cut.csv"], files["whole.csv"], "--horizon", "1").IsRefused("2 episodes");
    }

    private static double Inside(Draws draws, double value)
    {
        (double below, double upTo) = (draws.Share(draw => draw < value).Value, draws.Share(draw => draw <= value).Value);
        return upTo > below ? Math.Max(0, Math.Min(upTo, 0.95) - Math.Max(below, 0.05)) / (upTo - below)
            : below is >= 0.05 and <= 0.95 ? 1
            : 0;
    }
}
