using Hawkline.Estimation;
using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Penalties;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using static Hawkline.Tests.Penalties.MirrorTests;

namespace Hawkline.Tests.Penalties;

public sealed class PenaltyTests
{
    private static readonly EventSeries Awkward = Make.Awkward(900, 4);

    [Theory]
    [InlineData("lasso")]
    [InlineData("ridge")]
    [InlineData("smooth")]
    public void TheDerivativesAreThoseOfTheValue(string kind)
    {
        var map = new ParameterMap(new FitData(ModelSpec.Parse("kernel=grid(exp,4,1ms,1s,log) factor=exp(u,v)"), [Awkward]), 0);
        var problem = new JointProblem<ExponentialLikelihood>([new(map, timeline: null, Check.Execution())], Check.Execution());
        var penalty = new Penalty(kind, problem.Size);
        penalty.Add(map, problem.Variables[0], 1, map.Start());
        Evaluation At(int moved, double step)
        {
            var point = new Evaluation(problem.Size);
            Enumerable.Range(0, problem.Size).Select(at => Math.Sin(1 + (at * at)) + (at == moved ? step : 0)).ToArray().CopyTo(point.X, 0);
            penalty.Subtract(point, 3);
            return point;
        }

        Evaluation centre = At(0, 0);
        Assert.True(centre.Value < 0);
        Assert.All(centre.Gradient, (derivative, at) =>
        {
            (Evaluation up, Evaluation down) = (At(at, 1e-5), At(at, -1e-5));
            Check.Close((up.Value - down.Value) / 2e-5, derivative, 1e-7);
            double[] row = centre.Information[(at * problem.Size)..((at + 1) * problem.Size)];
            Check.AllClose(down.Gradient.Zip(up.Gradient, (low, high) => (low - high) / 2e-5), row, 1e-7);
        });
    }

    /// <summary>By the scorer and the manual's formula: no small change of a weight raises the penalised likelihood.</summary>
    [Theory]
    [InlineData("kernel=grid(exp,4,100us,1s,log) penalty=lasso(1)")]
    [InlineData("kernel=grid(exp,4,100us,1s,log) penalty=ridge(200)")]
    [InlineData("kernel=grid(exp,4,100us,1s,log) penalty=smooth(500)")]
    [InlineData("kernel=grid(gauss,4,100us,1s,log) marks=categorical(lot) penalty=lasso(1)")]
    [InlineData("kernel=grid(uniform,4,100us,1s,log) baseline=linear penalty=smooth(500)")]
    [InlineData("kernel=exp penalty=ridge(200)")]
    [InlineData("kernel=grid(exp,4,100us,1s,log) link=relu penalty=lasso(1)")]
    [InlineData("kernel=grid(exp,4,100us,1s,log) link=softplus penalty=smooth(500)")]
    public void TheFitMaximisesThePenalisedLikelihood(string spec)
    {
        FitResult fit = Fit(spec, Awkward);
        (HawkesModel model, PenaltySummary penalty) = (fit.Model, fit.Model.Fit.Penalty);
        Dictionary<string, int> events = fit.Score.Types.ToDictionary(type => type.Type, type => type.Events);
        double Objective(int moved, double step)
        {
            TypeIntensity own = model.Intensities[0];
            ModelPart Moved(ModelPart part) =>
                part == own.Kernels[moved] ? part.Rebuilt([part.ParameterValues[0] + step, .. part.ParameterValues.Skip(1)]) : part;
            TypeIntensity other = TypeIntensity.Of(own.Type, [.. own.Parts.Select(Moved)]);
            double[] u = [.. other.Kernels.Select(term => term.Weight * Math.Sqrt((double)events[term.Source] / events[own.Type]))];
            double size = penalty.Kind switch
            {
                "lasso" => Math.Sqrt(events[own.Type]) * u.Sum(Math.Abs),
                "ridge" => u.Sum(each => each * each) / 2,
                _ => u.Chunk(4).Sum(grid => Enumerable.Range(1, 2).Sum(k => Math.Pow(grid[k - 1] - (2 * grid[k]) + grid[k + 1], 2))) / 2,
            };
            return Make.Score(model.With([other, model.Intensities[1]]), Awkward).Types[0].LogLikelihood - (penalty.Strength * size);
        }

        Assert.True(fit.Converged);
        Assert.InRange(fit.Model.Fit.EffectiveParameters, 2, fit.Model.Fit.Parameters - 0.2);
        Assert.All(model.Intensities[0].Kernels, (term, at) =>
            Assert.All([1e-4, term.Weight > 1e-4 || !model.Intensities[0].Link.IsIdentity ? -1e-4 : 0], step =>
                Assert.True(Objective(at, step) <= Objective(at, 0) + 1e-6)
            )
        );
    }

    /// <summary>The penalty's share of each parameter is what it adds to the information, over the sum of both.</summary>
    [Fact]
    public void RidgeHasTheEffectiveParametersOfItsPosterior()
    {
        FitResult fit = Fit("kernel=exp(decay=2)+exp(decay=20) penalty=ridge(300)", Make.Path(Make.Simple(1, 0.6, 6), 300));
        double shrinkage = fit.Model.Terms().Sum(term => 300 * Math.Pow(term.StandardErrors["weight"].Value, 2));
        HawkesModel saved = HawkesModel.FromJson(fit.Model.ToJson());
        Assert.InRange(shrinkage, 0.2, 1.8);
        Assert.Equal(3, saved.Fit.Parameters);
        Check.Close(3 - shrinkage, saved.Fit.EffectiveParameters, 1e-9);
        Check.Close((2 * (3 - shrinkage)) - (2 * fit.LogLikelihood), saved.Fit.Aic, 1e-12);
        Assert.Equal(fit.Model.ToJson(), saved.ToJson());
    }

    [Fact]
    public void TheLassoFindsASparseTruth()
    {
        string[] types = [.. "abcdefgh".Select(letter => $"{letter}")];
        KernelTerm From(int at) => new(types[at % 8], 0.4, new ExpKernel(3));
        HawkesModel truth = new(types.Select((type, at) => new TypeIntensity(type, new ConstantBaseline(0.5), [From(at + 1)])));
        EventSeries path = Make.Path(truth, 600);
        (FitResult plain, FitResult lasso) = (Fit("kernel=exp(decay=3)", path), Fit("kernel=exp(decay=3) penalty=lasso", path));
        static bool IsTrue(int at) => at % 8 == ((at / 8) + 1) % 8;
        static int Spurious(FitResult fit) => fit.Model.Terms().Where((term, at) => !IsTrue(at) && term.Weight != 0).Count();

        // A strength that is chosen to predict keeps some small weights. The adaptive lasso spares the large ones, and can be stronger.
        Assert.InRange(Spurious(lasso), 0, Spurious(plain) - 1);
        Assert.All(["lasso(3)", "adaptive-lasso"], penalty =>
        {
            FitResult sparse = Fit($"kernel=exp(decay=3) penalty={penalty}", path);
            Assert.All(sparse.Model.Terms().Where((_, at) => IsTrue(at)), term => Assert.InRange(term.Weight, 0.15, 0.5));
            Assert.InRange(Spurious(sparse), 0, Spurious(plain) / 3);
            Assert.Equal(16 + Spurious(sparse), sparse.Model.Fit.EffectiveParameters);
        });

        // The chosen strength, given in brackets, repeats the fit, on any number of threads.
        string again = FormattableString.Invariant($"kernel=exp(decay=3) penalty=lasso({lasso.Model.Fit.Penalty.Strength})");
        Assert.Equal(lasso.LogLikelihood, Fit(again, path, new() { Threads = 2 }).LogLikelihood);
    }

    [Fact]
    public void TheLassoRemovesAColumnExactlyAndKeepsANegativeOne()
    {
        HawkesModel truth = new([new("a", new ConstantBaseline(1), [], new ExpFactor([new("x1", -0.5), new("x2", 0)]))]);
        Factor factor = Fit("kernel=none factor=exp(x1,x2) penalty=lasso(3)", Make.Path(truth, 3000)).Model.Intensities[0].Factor;
        Assert.InRange(factor.Parameters["x1"], -0.5, -0.3);
        Assert.Equal((0, "removed by the lasso"), (factor.Parameters["x2"], factor.StandardErrorNotes["x2"]));
    }

    [Fact]
    public void SmoothingLowersTheErrorOfAKernel()
    {
        var shape = new GammaKernel(3, 4);
        HawkesModel truth = new([new("a", new ConstantBaseline(0.4), [new("a", 0.5, shape)])]);
        double Mass(int bin) => 0.5 * (shape.Integral((bin + 1) / 10.0) - shape.Integral(bin / 10.0));
        double Error(string penalty) =>
            Enumerable.Range(1, 3).Sum(seed =>
                Fit($"kernel=grid(uniform,20,0,2s) {penalty}", Make.Path(truth, 1000, seed))
                    .Model.Terms()
                    .Select((term, bin) => Math.Pow(term.Weight - Mass(bin), 2))
                    .Sum()
            );
        Assert.InRange(Error("penalty=smooth") / Error(""), 0, 0.6);
    }

    [Theory]
    [InlineData("lasso(1)")]
    [InlineData("ridge")]
    public void TheUnitsOfTimeAndOfColumnsChangeNothing(string penalty)
    {
        double[] Estimates(double unit)
        {
            Column plain = Awkward.GetColumn("v"),
                v = Column.OfNumbers("v", Enumerable.Range(0, Awkward.Rows).Select(row => unit * (7 + plain.NumberAt(row))));
            EventSeries series = EventSeries.Create(Awkward.Times.ToArray().Select(time => unit * time), Awkward.RowTypes(), [v]);
            string spec = FormattableString.Invariant($"kernel=exp(decay={5000 / unit}) factor=exp(v) penalty={penalty}");
            HawkesModel model = Fit(spec, series).Model;
            return
            [
                model.Fit.EffectiveParameters,
                model.Fit.Penalty.Strength,
                unit * model.Intensities[0].Factor.Parameters["v"],
                model.Fit.LogLikelihood + (model.Fit.Events * Math.Log(unit)),
            ];
        }

        Check.AllClose(Estimates(1), Estimates(1000), 1e-5);
    }

    [Theory]
    [InlineData("kernel=exp kernel-state=state factor=table(lot)")]
    [InlineData("kernel=grid(exp,3,100us,1s,log) factor=bins(v)")]
    [InlineData("kernel=grid(exp,3,100us,1s,log) factor=linear(u,v)")]
    public void StrengthRunsFromThePlainFitToNoKernels(string spec)
    {
        Check.Close(Fit(spec, Awkward).LogLikelihood, Fit($"{spec} penalty=lasso(0)", Awkward).LogLikelihood, 1e-6);
        FitResult strong = Fit($"{spec} penalty=lasso(1e5)", Awkward);
        Assert.True(strong.Converged);
        Assert.All(strong.Model.Terms(), term => Assert.Equal(0, term.Weight));
    }

    [Fact]
    public void TheCommandShowsTheChoiceAndWhatTheErrorsMean()
    {
        using var files = new Scratch();
        Make.Simple(0.4, 0.5, 2).Save(files["truth.json"]);
        Assert.Equal(0, Run.Hawkline("simulate", files["truth.json"], "--to", "500", "--out", files["events.csv"]).Code);
        const string Spec = "kernel=grid(uniform,12,0,2s) penalty=smooth";
        Run run = Run.Hawkline("fit", files["events.csv"], "--model", Spec, "--out", files["model.json"], "--report", files["fit.html"]);
        PenaltySummary penalty = HawkesModel.Load(files["model.json"]).Fit.Penalty;
        Assert.Equal(penalty.Path.MaxBy(trial => trial.HeldOut).Strength, penalty.Strength);
        Assert.All([run.Output, File.ReadAllText(files["fit.html"])], text =>
            Check.Mentions(text, "chosen on held-out blocks", " effective, AIC", "errors are Bayesian", "gain (standard error)")
        );
    }

    [Fact]
    public void WhatCannotBePenalisedIsRefused()
    {
        Check.Refuses(() => Fit("std-3 penalty=smooth", Awkward), "no grid of three or more terms", "kernel=grid(");
        Check.Refuses(() => Fit("kernel=grid(exp,2,1ms,1s)+grid(gauss,2,1ms,1s) penalty=smooth", Awkward), "no grid of three");
        Check.Refuses(() => Fit("poisson penalty=lasso", Awkward), "no fitted weight");
        Check.Refuses(() => Fit("std-1 penalty=ridge", Awkward, new() { Method = FitMethod.Ls }), "it has a penalty");
        Check.Refuses(() => Fit("std-1 penalty=ridge", EventSeries.Create([1, 2, 4])), "too few events", "penalty=ridge(1)");
    }
}
