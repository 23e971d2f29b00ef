using System.Globalization;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

[Trait("Kind", "Tool")]
public sealed class ModelReportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Cases =>
        [
            .. Directory
                .GetDirectories(Places.Fixture("score"))
                .Where(folder => File.Exists(Path.Combine(folder, "events.csv")))
                .Select(Path.GetFileName),
        ];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryPartOfAModelGetsItsFigure(string name)
    {
        string file = Places.Fixture($"score/{name}/model.json");
        HawkesModel model = HawkesModel.Load(file);

        Run run = Run.Hawkline("score", file, Places.Fixture($"score/{name}/events.csv"), "--plots", _scratch.Folder);

        Assert.True(run.Code == 0, run.Error);
        bool Has(string figure) => Directory.GetFiles(_scratch.Folder, figure + "*.svg").Length > 0;
        Assert.Equal(model.Terms().Length > 0, Has("kernels"));
        Assert.Equal(model.States is not null, Has("transitions"));
        Assert.Equal(model.Intensities.Any(each => each.Impacts.Count > 0), Has("marks"));
        Assert.Equal(model.Intensities.Any(each => each.Factor is not null), Has("factor") || Has("effects-by-bin"));
        Assert.Equal(model.Intensities.Any(each => each.Baseline is not ConstantBaseline), Has("baseline"));
        Assert.True(Has("qq") && Has("intensity"));
    }

    [Fact]
    public void TheNumbersOfTheFiguresAreTheModels()
    {
        (string model, string data) = Hostile.Write(_scratch);

        Assert.Equal(0, Run.Hawkline("score", model, data, "--plots", _scratch["plots"]).Code);

        Assert.Contains("'=1+1,'@a&b,\"\"\"><b>\",0.4", File.ReadAllLines(_scratch["plots/transitions.csv"]));
        Assert.Equal([0.3, 0.6], File.ReadLines(_scratch["plots/endogeneity.csv"]).Skip(1).Select(row => Number(row, ^1)));
        Assert.All(File.ReadLines(_scratch["plots/kernels.csv"]).Where(row => row.Contains("@a&b", StringComparison.Ordinal)), row =>
            Check.Close(0.3 * 30 * Math.Exp(-30 * Number(row, ^2) / 1000), Number(row, ^1), 1e-4)
        );
    }

    [Fact]
    public void APriceModelsKernelsAreDrawnOnceOnLogAxesAndTheMeasuresAreShown()
    {
        TypeIntensity Moves(string type) => new(type, new ConstantBaseline(1), [new KernelTerm(type, 0.3, new ExpKernel(10))]);
        new HawkesModel([Moves("up"), Moves("down")]).Save(_scratch["m.json"]);
        Run.Json("simulate", _scratch["m.json"], "--to", "30", "--out", _scratch["moves.csv"]);

        Run.Json("score", _scratch["m.json"], _scratch["moves.csv"], "--measures", "--report", _scratch["a.html"]);

        string page = File.ReadAllText(_scratch["a.html"]);
        Assert.Equal(1, page.AsSpan().Count("kernels.svg"));
        Check.Mentions(page, "Kernels on log-log axes", "<td>M1");
    }

    [Fact]
    public void AKernelsLagsFollowANarrowBumpAndAJump()
    {
        KernelTerm[] terms =
        [
            new("a", 0.3, new GaussKernel(2, 1e-3)),
            new("a", 0.2, new ExpKernel(10), delay: 0.01),
            new("a", 0.1, new UniformKernel(5, 1)),
        ];
        var model = new HawkesModel([new("a", new ConstantBaseline(1), terms)]);
        var profile = new KernelProfile(model, new KernelCurve(new KernelKey("a", "a", null), [], 0.6));

        double[] lags = profile.Lags(1e-3, 10, logarithmic: true);

        Check.Close(0.6, lags.Zip(lags.Skip(1), (low, high) => (high - low) * (profile.At(low) + profile.At(high)) / 2).Sum(), 0.02);
        Check.Close(2, profile.Quantile(0.35 / 0.6), 1e-6);
    }

    [Fact]
    public void TheTrueModelHasTheDatasCovarianceAndAWrongOneDoesNot()
    {
        EventSeries[] path = [Make.Path(Make.Simple(2, 0.5, 50), 20_000, seed: 77)];
        double Ratio(HawkesModel model)
        {
            FittedCovariance both = FittedCovariance.Of(model, path, Check.Execution(), progress: null);
            int bin = Array.FindIndex(both.Observed.Edges, edge => edge > 0.009);
            return both.Fitted.Densities(0, 0)[bin] / both.Observed.Densities(0, 0)[bin];
        }

        Assert.InRange(Ratio(Make.Simple(2, 0.5, 50)), 0.95, 1.05);
        Assert.InRange(Ratio(Make.Simple(2, 0.5, 5)), 0.1, 0.2);
    }

    [Fact]
    public void AnExplosiveModelStillGetsItsPage()
    {
        Make.Simple(1, 1.5, 10).Save(_scratch["model.json"]);
        string data = _scratch.Write("a.csv", "time\n" + string.Join('\n', Enumerable.Range(1, 100)));

        Assert.Equal(0, Run.Hawkline("score", _scratch["model.json"], data, "--report", _scratch["a.html"]).Code);

        Check.Mentions(File.ReadAllText(_scratch["a.html"]), "spectral radius is 1.500", "of the model failed");
    }

    [Fact]
    public void TheExcerptIsTheIntensityAtItsTimes()
    {
        HawkesModel model = Make.Simple(2, 0.5, 50);
        EventSeries path = Make.Path(model, 100);

        IntensityExcerpt excerpt = IntensityExcerpt.Of(model, [path], Check.Execution());

        double[] events = path.Times.ToArray();
        Assert.InRange(excerpt.Types[0].Events.Length, 60, 80);
        Assert.All(
            excerpt
                .Times.Select(time => time + (double)excerpt.Start)
                .Zip(excerpt.Types[0].Intensities)
                .Where(point => events.All(time => Math.Abs(time - point.First) > 1e-9)),
            point =>
                Check.Close(
                    2 + events.Where(time => time < point.First).Sum(time => 25 * Math.Exp(-50 * (point.First - time))),
                    point.Second,
                    1e-7
                )
        );
    }

    [Theory]
    [InlineData("--report", "absent/a.html", "does not exist")]
    [InlineData("--report", "events.csv", "overwrite an input")]
    [InlineData("--report", "fit.json", "its own path")]
    [InlineData("--plots", "events.csv/plots", "a folder")]
    public void ABadPathIsRefusedBeforeTheWork(string option, string path, string cause)
    {
        Run.Hawkline("fit", Hostile.Write(_scratch).Data, "--out", _scratch["fit.json"], option, _scratch[path]).IsRefused(cause);

        Assert.False(File.Exists(_scratch["fit.json"]));
    }

    [Fact]
    public void APlotNeverReplacesAnInput()
    {
        string data = _scratch.Write("rate.csv", "time\n1\n2\n3\n");

        Run.Hawkline("describe", data, "--plots", _scratch.Folder).IsRefused("would overwrite", "rate.csv");

        Assert.Equal([data], Directory.GetFiles(_scratch.Folder));
    }

    private static double Number(string row, Index cell) => double.Parse(row.Split(',')[cell], CultureInfo.InvariantCulture);
}
