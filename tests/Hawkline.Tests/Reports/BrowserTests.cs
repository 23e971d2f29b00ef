using System.Xml.Linq;
using Hawkline.Reports.Output;
using Hawkline.Tests.Support;
using OpenQA.Selenium;

namespace Hawkline.Tests.Reports;

/// <summary>Every command's report, as Chromium shows it.</summary>
public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly Scratch _scratch = new();

    private string Page => _scratch["report.html"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheBrowserNoticesAnErrorAndARequest()
    {
        (string[] errors, string[] requests) = browser.Open(_scratch.Write("bad.html", "<img src=absent.png><script>absent()</script>"));

        Assert.Contains(errors, error => error.Contains("absent is not defined", StringComparison.Ordinal));
        Assert.EndsWith("/absent.png", Assert.Single(requests), StringComparison.Ordinal);
    }

    [Fact]
    public void ALabelStaysTextInEveryPlace()
    {
        const string Label = "</svg><img src=x>";
        new ReportFiles(Page, plots: null, [], Check.Token).Save(Gallery.Make(Label));

        Assert.Equal(5, browser.CheckReport(Page).Length);
        Assert.All(["title", "h1", "h2", "li", "p", "dt", "dd", "summary", "th", "td", "svg text"], place =>
            Assert.Contains(Label, browser.Texts(place))
        );
        Assert.Empty(browser.Texts("img"));
    }

    [Fact]
    public void TheDemoDayIsFittedAndDescribed()
    {
        string[] fitted = Report("demo", "--out", _scratch["day"]);
        Assert.Contains("simulated", browser.Texts("h1")[0], StringComparison.Ordinal);
        Assert.Superset(
            new HashSet<string> { "endogeneity", "endogeneity-by-covariate", "factor", "kernels", "covariance" },
            fitted.ToHashSet()
        );

        string day = Directory.GetFiles(_scratch["day"], "*_message_1.csv")[0];
        Assert.Contains("effects-by-bin", Report("fit", day, "--events", "trades", "--method", "alternating", "--to", "11:00"));

        string[] described = Report("describe", day);
        Assert.Superset(
            new HashSet<string> { "states-imbalance-state", "intensity-imbalance", "intensity-spread", "mechanisms", "jumps", "latency" },
            described.ToHashSet()
        );
    }

    [Theory]
    [InlineData("describe DATA", "rate waiting-times states-state covariance")]
    [InlineData("fit DATA --model STATES", "branching kernel-norms endogeneity transitions qq qq-total correlograms intensity")]
    [InlineData("score MODEL DATA --from 100", "branching kernel-norms endogeneity transitions qq qq-total correlograms intensity")]
    [InlineData("compare DATA --model std-1 --model STATES --test-from 200", "criteria residuals")]
    [InlineData("fit DATA --method aslsd --model kernel=gauss --steps 100", "kernels covariance")]
    [InlineData("forecast MODEL DATA --horizon 1 --paths 500", "")]
    [InlineData("fit DATA --model factor=history()", "history-responses history-inputs")]
    [InlineData("predict MODEL DATA --from 200 --every 5s", "")]
    [InlineData("branching DATA --bootstrap 10", "")]
    [InlineData("branching DATA --method wiener-hopf", "")]
    [InlineData("branching DATA --method adm4", "")]
    public void PlotsAreDrawnAndATypeNamedScriptStaysText(string command, string figures)
    {
        (string model, string data) = Hostile.Write(_scratch);

        string[] drawn = Report([
            .. command
                .Split(' ')
                .Select(word =>
                    word switch
                    {
                        "DATA" => data,
                        "MODEL" => model,
                        "STATES" => Hostile.Spec,
                        _ => word,
                    }
                ),
        ]);

        Assert.Superset(figures.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet(), drawn.ToHashSet());
        Assert.Contains(browser.Texts("svg text, td"), text => text.Contains(Hostile.Type, StringComparison.Ordinal));
    }

    [Fact]
    public void APriceModelIsFittedAndUsed()
    {
        string data = _scratch.Write(
                "moves.csv",
                File.ReadAllText(Hostile.Write(_scratch).Data)
                    .Replace(Hostile.Type, "up", StringComparison.Ordinal)
                    .Replace("'" + Hostile.Formula, "down", StringComparison.Ordinal)
            ),
            model = _scratch["price.json"];

        Assert.Contains("price", Report("fit", data, "--out", model));
        Assert.NotEmpty(Report("impact", model, "--paths", "2000"));
        Assert.NotEmpty(Report("decluster", model, data, "--paths", "3"));
    }

    [Fact]
    public void AStudyIsDrawn()
    {
        File.Copy(Hostile.Write(_scratch).Data, _scratch["more.csv"]);
        string study = _scratch.Write("study.toml", $"inputs = [\"events.csv\", \"more.csv\"]\nmodels = [\"std-1\", \"{Hostile.Spec}\"]\n");

        Assert.NotEmpty(Report("study", "run", study, "--out", _scratch["study"]));

        Assert.Contains(browser.Texts("svg text"), text => text.Contains(Hostile.Type, StringComparison.Ordinal));
    }

    [Fact]
    public void TheLinksSaveWhatPlotsSaves()
    {
        Report("describe", Hostile.Write(_scratch).Data, "--plots", _scratch["plots"]);

        string Saved(string name)
        {
            browser.Driver.FindElement(By.CssSelector($"a[download='{name}']")).Click();
            string path = Path.Combine(browser.Downloads, name);
            Assert.True(SpinWait.SpinUntil(() => File.Exists(path) && new FileInfo(path).Length > 0, TimeSpan.FromMinutes(1)), name);
            return File.ReadAllText(path);
        }

        Assert.Equal(File.ReadAllText(_scratch["plots/rate.csv"]), Saved("rate.csv"));
        Assert.Equal(
            XElement.Load(_scratch["plots/rate.svg"]).Elements().Select(part => part.ToString()),
            XElement.Parse(Saved("rate.svg")).Elements().Select(part => part.ToString())
        );
    }

    private string[] Report(params string[] arguments)
    {
        _ = browser.Driver;
        Run run = Run.Hawkline([.. arguments, "--report", Page]);
        Assert.True(run.Code == 0, run.Error);
        return browser.CheckReport(Page);
    }
}
