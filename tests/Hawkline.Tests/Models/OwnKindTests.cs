using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Online;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

/// <summary>A kind of baseline, factor or impact is one definition and one registration, and then works everywhere.</summary>
public sealed class OwnKindTests
{
    private const string Spec = "kernel=exp baseline=opening factor=saturating(x1,x2) marks=power(x1)";
    private const int Length = 2000;

    private static readonly HawkesModel Truth = new([
        new TypeIntensity(
            "a",
            OwnKinds.Opening.Create(1.5, 2, 200),
            [new KernelTerm("a", 0.25, new ExpKernel(8))],
            OwnKinds.Saturating.Create(["x1", "x2"], 0.8, 0.9, -0.4),
            [OwnKinds.Power.Create("a", ["x1"], 0.7)]
        ),
    ]);

    private static readonly Lazy<EventSeries> Path = new(() =>
        Simulator.Simulate(
            Truth,
            new SimulationOptions
            {
                To = Length,
                Covariates = Make.Covariates(Length, 3),
                Seed = 3,
            }
        )
    );

    public OwnKindTests() => OwnKinds.Register();

    [Fact]
    public void AFitRecoversEachParameterWithinItsError()
    {
        FitResult fit = Estimator.Fit(ModelSpec.Parse(Spec), [Path.Value], cancellationToken: Check.Token);

        double[] truth = [1.5, 2, 200, 0.25, 8, 0.7, 0.9, -0.4];
        ParameterEstimate[] free = [.. fit.Parameters.Where(each => each.Name != "depth")];
        Assert.Equal(["rate", "excess", "span", "weight", "decay", "exponent", "slope[x1]", "slope[x2]"], free.Select(each => each.Name));
        Assert.All(free, (each, at) => Assert.Equal(truth[at], each.Value, 3 * each.StandardError.Value));
        Assert.All(free, (each, at) => Assert.InRange(each.StandardError.Value / Math.Abs(truth[at]), 0.01, 0.5));
        Assert.True(fit.Model.Fit.Converged);
        Assert.Equal(8, fit.Model.Fit.Parameters);
        Assert.InRange(fit.Model.Fit.LogLikelihood - Make.Score(Truth, Path.Value).LogLikelihood, 0, 13);
    }

    [Fact]
    public void ASimulatedPathPassesTheResidualTestsAndTheScoreIsThePlainOne()
    {
        Assert.InRange(Make.Score(Truth, Path.Value).Types[0].Ks.P, 0.01, 1);

        // Midpoints of a fine grid, with each part's formula written out again.
        EventSeries path = Path.Value.WithWindow(to: 4);
        (double[] times, Column x1, Column x2) = (path.Times[..path.EndRow].ToArray(), path.GetColumn("x1"), path.GetColumn("x2"));
        int[] events = [.. Enumerable.Range(0, times.Length).Where(row => path.TypeAt(row) is not null)];
        double Intensity(double time)
        {
            int row = Math.Max(0, Array.FindLastIndex(times, each => each < time));
            double excitation = events.Sum(at =>
                times[at] < time ? Math.Pow(1 + Math.Abs(x1.NumberAt(at)), 0.7) * 2 * Math.Exp(-8 * (time - times[at])) : 0
            );
            return (1 + (0.8 * Math.Tanh((0.9 * x1.NumberAt(row)) - (0.4 * x2.NumberAt(row)))))
                * ((1.5 * (1 + (2 * Math.Exp(-time / 200)))) + excitation);
        }

        double[] grid = [.. Enumerable.Range(0, 40_000).Select(at => Intensity((at + 0.5) / 10_000))],
            atEvents = [.. events.Select(row => Intensity(times[row]))];
        ModelScore score = Make.Score(Truth, path);
        Assert.Equal(atEvents.Sum(Math.Log) - (4 * grid.Average()), score.LogLikelihood, 2e-3);
        Assert.Equal(grid.Average(each => each * each) - (2 * atEvents.Sum() / 4), score.LeastSquares, 2e-2);
    }

    [Fact]
    public void TheFilterGivesTheScorersIntensities()
    {
        EventSeries path = Path.Value.WithWindow(to: 50);
        (var filter, List<double> intensities) = (new EventFilter(Truth), []);
        double[] now = new double[1];
        for (int row = 0; row < path.EndRow; row++)
        {
            if (path.TypeAt(row) is not null)
            {
                filter.GetIntensities(path.Times[row], now);
                intensities.Add(now[0]);
            }

            Array.ForEach(["x1", "x2"], column => filter.Set(column, path.GetColumn(column).NumberAt(row)));
            filter.Add(path.Times[row], path.TypeAt(row));
        }

        Check.AllClose(Make.Score(Truth, path).Types[0].Intensities.ToArray(), intensities, 1e-8);
    }

    [Fact]
    public void TheFileIsOfVersionTwoAndStartsAFitWhereItEnded()
    {
        HawkesModel read = HawkesModel.FromJson(Truth.ToJson());

        Assert.Equal(Truth.ToJson(), read.ToJson());
        Check.Mentions(read.ToJson(), "\"version\": 2", "\"kind\": \"opening\"", "\"slope[x2]\": -0.4");
        Assert.Equal(Spec.Replace("exp", "1*exp", StringComparison.Ordinal), ModelSpec.Of(read).ToString());
        var map = new ParameterMap(new FitData(ModelSpec.Parse(Spec), [Path.Value]), 0);
        Check.AllClose(
            Truth.Intensities[0].Parts.SelectMany(part => part.Parameters.Values),
            map.BuildForFile(SavedStart.Of(map, read)).Parts.SelectMany(part => part.Parameters.Values),
            1e-12
        );
    }

    [Fact]
    public void LeastSquaresFitsAnImpactAndRefusesABaseline()
    {
        var options = new FitOptions { Method = FitMethod.Ls };
        HawkesModel truth = new([
            new TypeIntensity("a", new ConstantBaseline(2), Truth.Intensities[0].Kernels, impacts: Truth.Intensities[0].Impacts),
        ]);
        EventSeries path = Simulator.Simulate(
            truth,
            new SimulationOptions { To = 5000, Marks = Path.Value },
            cancellationToken: Check.Token
        );

        Impact fitted = Estimator
            .Fit(ModelSpec.Parse("marks=power(x1)"), [path], options, cancellationToken: Check.Token)
            .Model.Intensities[0]
            .Impacts[0];
        Assert.Equal(0.7, fitted.Parameters["exponent"], 0.3);
        Check.Refuses(() => Estimator.Fit(ModelSpec.Parse("baseline=opening"), [path], options), "not of a built-in kind", "mle");
    }

    [Fact]
    public void AWrongValueOrFormulaIsNamed()
    {
        Check.Refuses(() => OwnKinds.Opening.Create(1, 2), "Give one for each of: excess, span");
        Check.Refuses(
            () => HawkesModel.FromJson(Truth.ToJson().Replace("-0.4", "-40", StringComparison.Ordinal)),
            "line",
            "slope[x2]",
            "-10 to 10"
        );
        Factor negative = new FactorKind("below", [], (_, columns) => columns[0] - 100).Create(["x1"]);
        Check.Refuses(
            () => Make.Score(new([new TypeIntensity("a", new ConstantBaseline(1), [], negative)]), Path.Value),
            "below",
            "0 or more"
        );
        Assert.Throws<ArgumentException>(() => FactorKind.Register(new FactorKind("exp", [], (_, _) => 1)));
        Assert.Throws<ArgumentException>(() => new FactorKind("odd", [new("a", Start: 2, High: 1)], (_, _) => 1));
    }
}
