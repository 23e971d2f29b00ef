using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Simulation;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class NonlinearDiagnosticsTests
{
    /// <summary>8 exp(−4u) − 1.5 exp(−u) is positive up to u = log(16 / 3) / 3.</summary>
    [Fact]
    public void TheRadiusIsThatOfThePositivePart()
    {
        KernelTerm[] terms = [new("a", 2, new ExpKernel(4)), new("a", -1.5, new ExpKernel(1))];
        var model = new HawkesModel([new TypeIntensity("a", new ConstantBaseline(1), terms) { Link = Link.Relu }]);
        double root = Math.Log(16.0 / 3) / 3,
            positive = terms.Sum(term => term.NormUpTo(root));
        Assessment assessment = Assessment.Of(model, [Make.Path(model, 50)], cancellationToken: Check.Token);
        Regime regime = Assert.Single(assessment.ByState);
        Check.AllClose([positive, positive, 0.5], [regime.SpectralRadius, assessment.Observed.Largest, regime.Branching[0][0]], 1e-10);
        Check.AllClose([0.5, 0.5 - positive], [regime.SignedRadius.Value, assessment.Norms.Curves[0].Negative], 1e-10);
        Assert.Null(regime.StationaryRates);
    }

    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void ThePositivePartIsThatOfAFineGrid(int shape)
    {
        KernelTerm[] terms = [new("a", 0.8, Shapes.All[shape], delay: 0.1), new("a", -0.6, Shapes.All[(shape + 5) % Shapes.All.Length])];
        double[] norms = [.. Enumerable.Range(-20_000, 30_000).Select(at => terms.Sum(term => term.NormUpTo(Math.Exp(at / 1000.0)))), 0.2];
        Assert.Equal(norms.Zip(norms.Prepend(0), (to, from) => Math.Max(0, to - from)).Sum(), new SignedKernel(terms).PositiveNorm, 1e-3);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(12, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(4, true)]
    public void NextTypeChancesAreThoseOfAForecast(int design, bool history)
    {
        HawkesModel model = history ? HistoryDesigns.Model(design) : SignedDesigns.Model(design);
        var options = new SimulationOptions { To = 30, Covariates = HistoryDesigns.Covariates(30) };
        EventSeries path = model.Prepare([Simulator.Simulate(model, options, Check.Token)])[0];
        Dictionary<int, double> origins = NextTypeForecast.Origins(path).ToDictionary(origin => origin.Row, origin => origin.Time);
        List<double> errors = [];
        NextTypeForecast.ForEach(model, [path], 10.0 / origins.Count, Check.Execution(), (_, row, chances) =>
        {
            var exact = new NextEvent(model, Forecast.Known(model, path, path.Clock(origins[row] + 1e-11), 10), Check.Execution());
            errors.Add(Math.Abs(exact.Probabilities[0] - chances[0]));
        });
        Assert.InRange(errors.Count, 4, 20);
        Assert.InRange(errors.Max(), 0, 0.01);
    }

    [Theory]
    [InlineData(false, "positive parts", "negative weight")]
    [InlineData(true, "no branching matrix", "reads earlier events")]
    public void EachCommandServesTheModelOrSaysWhyNot(bool history, string note, string refusal)
    {
        using var files = new Scratch();
        HawkesModel model = history ? HistoryDesigns.Model(16) : SignedDesigns.Model(16);
        (string saved, string path) = (files["model.json"], files["path.csv"]);
        model.Save(saved);
        EventTable.Write(path, [Designs.Path(model, 25, 1)], Check.Token);
        JsonNode score = Run.Json("score", saved, path, "--report", files["page.html"]);
        Check.Mentions((string)score["endogeneity"]["note"], note);
        Check.Mentions(File.ReadAllText(files["page.html"]), note);
        Assert.Equal(history, score["endogeneity"]["average"]["spectralRadius"] is null);
        Assert.Null(score["endogeneity"]["average"]["exogenousShare"]);
        Assert.All(score["types"].AsArray(), type => Assert.Null(type["exogenousShare"]));
        Assert.Equal(50, (int)Run.Json("forecast", saved, path, "--horizon", "1", "--paths", "50")["paths"]);
        Run.Hawkline("decluster", saved, path).IsRefused(refusal);
        Run.Hawkline("impact", saved).IsRefused(refusal);
        Run.Hawkline("simulate", saved, "--to", "5", "--parents", "--out", files["other.csv"]).IsRefused(refusal, "--parents");
    }
}
