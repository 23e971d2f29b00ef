using Hawkline.Estimation;
using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Reports;
using Hawkline.Selection;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

/// <summary>Products of factors and of marks, over transformed columns, through every use of a model.</summary>
public sealed class ProductTests
{
    private const string LogLinear = "factor=exp(log(w),abs(x),x*w)*table(side)";
    private const string Whole = $"{LogLinear}*saturating(y) marks=power(sqrt(size))*categorical(lot)";
    private const int Length = 3000;

    private static readonly Factor Exp = new ExpFactor([new("log(w)", 0.5), new("abs(x)", -0.6), new("x*w", 0.2)]);
    private static readonly Factor Table = new TableFactor("side", [new("bid", 1), new("ask", 0.6)]);

    private static readonly HawkesModel Truth = Model(
        new ProductFactor(Exp, Table, OwnKinds.Saturating.Create(["y"], 0.8, 0.7)),
        new ProductImpact(
            OwnKinds.Power.Create("a", ["sqrt(size)"], 0.6),
            new CategoricalImpact("a", "lot", [new("round", 1), new("odd", 0.4)])
        )
    );

    private static readonly Lazy<EventSeries> Path = new(() => Simulate(Truth));

    public ProductTests() => OwnKinds.Register();

    [Fact]
    public void AFitRecoversEveryMemberWithinItsErrors()
    {
        FitResult fit = Fit(Whole);

        Dictionary<string, double> truth = Truth.Intensities[0].Parts.SelectMany(part => part.Parameters).ToDictionary();
        ParameterEstimate[] free = [.. fit.Parameters.Where(each => each.StandardError is not null)];
        Assert.Equal(10, free.Length);
        Assert.Equal((10, true), (fit.Model.Fit.Parameters, fit.Model.Fit.Converged));
        Assert.All(free, each => Assert.Equal(truth[each.Name], each.Value, 3 * each.StandardError.Value));
        Assert.All(free, each => Assert.InRange(each.StandardError.Value / Math.Abs(truth[each.Name]), 0.01, 0.5));
        var factor = (ProductFactor)HawkesModel.FromJson(fit.Model.ToJson()).Intensities[0].Factor;
        Assert.Equal(free.Single(each => each.Name == "table.ask").StandardError, factor.Factors[1].StandardErrors["ask"]);
        Assert.Equal(factor.StandardErrors, new ProductFactor(factor.Factors).StandardErrors);
        Check.Mentions(fit.Summary().ToString(), "what side multiplies", "log(w)", "x, in all", "(slope[y])", "categorical", "power");
        Check.Mentions(fit.Summary().ToHtml(1, cancellationToken: Check.Token), "Factor by state", "Marks");
    }

    [Fact]
    public void TheScorerAndTheFilterGiveTheFormulaWrittenOut()
    {
        EventSeries path = Path.Value.WithWindow(to: 60);
        double Number(string column, int row) => path.GetColumn(column).NumberAt(row);
        string Label(string column, int row) => path.GetColumn(column).TextAt(row);
        int[] events = [.. Enumerable.Range(0, path.EndRow).Where(row => path.TypeAt(row) is not null)];
        double Plain(int row)
        {
            (double w, double x, double y) = (Number("w", row - 1), Number("x", row - 1), Number("y", row - 1));
            double factor = Math.Sqrt(w) * Math.Exp((0.2 * x * w) - (0.6 * Math.Abs(x))) * (1 + (0.8 * Math.Tanh(0.7 * y)));
            double Excitation(int at) =>
                Math.Pow(1 + Math.Sqrt(Number("size", at)), 0.6)
                * (Label("lot", at) == "odd" ? 0.4 : 1)
                * 1.6
                * Math.Exp(-8 * (path.Times[row] - path.Times[at]));
            return factor * (Label("side", row - 1) == "ask" ? 0.6 : 1) * (3 + events.TakeWhile(at => at < row).Sum(Excitation));
        }

        Check.AllClose(events.Select(Plain), Make.Score(Truth, path).Types[0].Intensities.ToArray(), 1e-8);
        (var filter, List<double> live, double[] now) = (new EventFilter(Truth), [], new double[1]);
        Assert.Equal(["w", "x", "side", "y", "size", "lot"], filter.Columns);
        for (int row = 0; row < path.EndRow; row++)
        {
            if (path.TypeAt(row) is not null)
            {
                filter.GetIntensities(path.Times[row], now);
                live.Add(now[0]);
            }

            Array.ForEach(["w", "x", "y", "size"], column => filter.Set(column, Number(column, row)));
            Array.ForEach(["side", "lot"], column => filter.Set(column, Label(column, row)));
            filter.Add(path.Times[row], path.TypeAt(row));
        }

        Check.AllClose(events.Select(Plain), live, 1e-8);
        Assert.InRange(Make.Score(Truth, Path.Value).Types[0].Ks.P, 0.01, 1);
    }

    [Fact]
    public void TheGradientIsThatOfDifferences()
    {
        var spec = ModelSpec.Parse($"{LogLinear}*bins(y)*linear(w)*saturating(y) marks=power(sqrt(size))*categorical(lot)*perceptron(x)");
        var map = new ParameterMap(new FitData(spec, [Path.Value.WithWindow(to: 100)]), 0);
        var likelihood = new GeneralLikelihood(map, 1, Check.Execution());
        double[] x = [.. SavedStart.Of(map, Truth).Zip(map.Coordinates, (value, each) => each.Clamp(value + 0.05))];
        Evaluation At(int index, double by)
        {
            var point = new Evaluation(x.Length);
            x.CopyTo(point.X, 0);
            point.X[index] += by;
            likelihood.Evaluate(point);
            return point;
        }

        int[] free = [.. Enumerable.Range(0, x.Length).Where(index => map.Coordinates[index].IsFree)];
        double[] gradient = At(0, 0).Gradient;
        Check.AllClose(free.Select(at => (At(at, 1e-5).Value - At(at, -1e-5).Value) / 2e-5), free.Select(at => gradient[at]), 1e-4);
    }

    [Fact]
    public void ExpTimesTablesTakesTheVectorLikelihoodAndMatchesIndicatorColumns()
    {
        EventSeries path = Path.Value;
        Column Indicator(string name, Func<int, bool> holds) =>
            Column.OfNumbers(name, Enumerable.Range(0, path.Rows).Select(row => holds(row) ? 1.0 : 0));
        (Column side, Column y) = (path.GetColumn("side"), path.GetColumn("y"));
        path = path.With(Indicator("ask", row => side.TextAt(row) == "ask")).With(Indicator("up", row => y.NumberAt(row) > 0));
        const string Spec = "factor=table(sign(y))*exp(log(w),abs(x),x*w)*table(side)";

        (FitResult product, FitResult plain) = (Fit(Spec, path), Fit("factor=exp(log(w),abs(x),x*w,ask,up)", path));

        Assert.True(ModelSpec.Parse(Spec).Structure.Supports(Capability.ExponentialRecursion));
        Assert.Equal(plain.Model.Fit.LogLikelihood, product.Model.Fit.LogLikelihood, 1e-5);
        Assert.Equal(plain.Model.Fit.Parameters, product.Model.Fit.Parameters);
        (Factor expected, Factor found) = (plain.Model.Intensities[0].Factor, product.Model.Intensities[0].Factor);
        Assert.Equal(expected.StandardErrors["x*w"].Value, found.StandardErrors["exp.x*w"].Value, 1e-5);
        Assert.Equal(expected.StandardErrors["ask"].Value, found.StandardErrors["table2.ask"].Value / found.Parameters["table2.ask"], 1e-5);
    }

    [Fact]
    public void EachMemberOfBinsHasMeanOneAndErrorsThatDoNotDependOnTheOrder()
    {
        EventSeries path = Path.Value.WithWindow(to: 1000);
        string[] members = ["bins(y,quantiles=0.3,0.7)", "exp(abs(x))", "bins(w,quantiles=50%)"];

        TypeIntensity first = Fit($"factor={string.Join('*', members)}", path).Model.Intensities[0],
            second = Fit($"factor={members[1]}*{members[2]}*{members[0]}", path).Model.Intensities[0];

        foreach (Factor bins in first.Factor.Members.OfType<BinsFactor>())
        {
            RowValues values = bins.Along(path);
            Assert.Equal(1, PartData.RowsInWindow(path).Average(row => values[row]), 1e-9);
        }

        static IEnumerable<double> Errors(params ModelPart[] parts) =>
            parts.SelectMany(part => part.StandardErrors.Values).OfType<double>();
        (IReadOnlyList<Factor> a, IReadOnlyList<Factor> b) = (first.Factor.Members, second.Factor.Members);
        Assert.Equal(7, Errors(first.Baseline, first.Factor).Count());
        Check.AllClose(Errors(first.Baseline, a[0], a[1], a[2]), Errors(second.Baseline, b[2], b[0], b[1]), 1e-4);
        Assert.Equal([2, 1], a.OfType<BinsFactor>().Select(bins => bins.ByColumn.Values.Single().Edges.Count));
    }

    [Fact]
    public void AHeldWeightFreesTheScaleOfOneMemberOnly()
    {
        HawkesModel free = Fit("factor=table(side)*table(sign(y))").Model,
            held = Fit("kernel=exp(weight=0.1) factor=table(side)*table(sign(y))").Model;

        Assert.Equal(free.Fit.LogLikelihood, held.Fit.LogLikelihood, 1e-4);
        Assert.Equal(0.1, held.Terms()[0].Weight);
        Assert.Equal(3, held.Intensities[0].Factor.StandardErrors.Values.Count(error => error is not null));
    }

    [Fact]
    public void HeldCoefficientsStayAndAreNotCounted()
    {
        var spec = ModelSpec.Parse("factor=table(side)");
        var held = new PartSpec("exp", ["log(w)"]) { HeldCoefficients = new Dictionary<string, double[]> { ["a"] = [0.5] } };

        HawkesModel model = Estimator
            .Fit(spec.With(PartSpec.Product([spec.Factor, held])), [Path.Value], cancellationToken: Check.Token)
            .Model;

        Factor exp = model.Intensities[0].Factor.Members[1];
        Assert.Equal((0.5, 0, 4), (exp.Parameters["log(w)"], exp.StandardErrors.Count, model.Fit.Parameters));
        Assert.Equal(Path.Value.Codes.Count((short)0), Make.Score(model, Path.Value).Types[0].Compensator, 0.05);
    }

    [Fact]
    public void TheFileIsOfVersionTwoAndStartsAFitOfTheMembersInAnyOrder()
    {
        HawkesModel read = HawkesModel.FromJson(Truth.ToJson());

        Assert.Equal(Truth.ToJson(), read.ToJson());
        Check.Mentions(read.ToJson(), "\"version\": 2", "\"kind\": \"product\"");
        Assert.Equal($"kernel=1*exp {Whole}", ModelSpec.Of(read).ToString());
        const string Other = "factor=saturating(y)*table(sign(x))*table(side)*exp(x*w,log(w),abs(x))"
            + " marks=categorical(lot)*perceptron(y)*power(sqrt(size))";
        EventSeries path = Path.Value.WithWindow(to: 200);
        var map = new ParameterMap(new FitData(ModelSpec.Parse(Other), [path]), 0);
        HawkesModel started = new([map.BuildForFile(SavedStart.Of(map, read))]);
        Assert.Equal(Make.Score(Truth, path).LogLikelihood, Make.Score(started, path).LogLikelihood, 1e-6);
        string misspelt = read.ToJson().Replace("\"table\"", "\"tabel\"", StringComparison.Ordinal);
        Check.Refuses(() => HawkesModel.FromJson(misspelt), "line", "tabel");
        Check.Refuses(() => new ProductFactor(Exp), "fewer than two");
    }

    [Theory]
    [InlineData("exp(a,b)*table(c)", "table(c)", true)]
    [InlineData("exp(a,b)*table(c)", "table(c)*exp(b)", true)]
    [InlineData("exp(a)*table(c)", "bins(a)*table(c)", false)]
    [InlineData("exp(a)*positive(b)", "exp(a)", false)]
    [InlineData("bins(a)", "bins(a,quantiles=0.5)", true)]
    [InlineData("bins(a)", "bins(a,quantiles=0.4)", false)]
    public void NestingGoesMemberByMember(string outer, string inner, bool contains) =>
        Assert.Equal(contains, Nesting.Contains(ModelSpec.Parse($"factor={outer}"), ModelSpec.Parse($"factor={inner}")));

    private static HawkesModel Model(Factor factor, Impact impact) =>
        new([new TypeIntensity("a", new ConstantBaseline(3), [new KernelTerm("a", 0.2, new ExpKernel(8))], factor, [impact])]);

    private static FitResult Fit(string spec, EventSeries path = null) =>
        Estimator.Fit(
            ModelSpec.Parse(spec),
            [path ?? Path.Value],
            new FitOptions { Threads = 1, Errors = StandardErrors.Observed },
            cancellationToken: Check.Token
        );

    private static EventSeries Simulate(HawkesModel model)
    {
        (var random, double[] times) = (new RandomStream(5), [.. Enumerable.Range(0, Length + 1).Select(time => (double)time)]);
        Column Numbers(string name, double low, double high) =>
            Column.OfNumbers(name, times.Select(_ => double.Lerp(low, high, random.NextDouble())));
        Column Labels(string name, string common, string rare) =>
            Column.OfLabels(name, times.Select(_ => random.Next(3) > 0 ? common : rare));
        Column[] book = [Numbers("w", 0.3, 3), Numbers("x", -1, 1), Numbers("y", -1, 1), Labels("side", "bid", "ask")];
        var options = new SimulationOptions
        {
            To = Length,
            Seed = 5,
            Covariates = EventSeries.Create(times, times.Select(_ => ""), book),
            Marks = EventSeries.Create(times, times.Select(_ => "a"), [Numbers("size", 0, 9), Labels("lot", "round", "odd")]),
        };
        return Simulator.Simulate(model, options, Check.Token);
    }
}
