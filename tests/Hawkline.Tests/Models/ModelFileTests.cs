using System.Globalization;
using System.Text;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class ModelFileTests
{
    private const string ByHand = """
        {
          "format": "hawkline-model", "version": 1, // a comment
          "types": ["a"],
          "states": {"column": "s", "names": [1, "2+"], "transitions": {"a": [[0.5, 0.5], [0.33, 0.66]]}},
          "intensities": [{
            "type": "a",
            "baseline": {"kind": "constant", "rate": 1.5},
            "kernels": [{"source": "a", "state": "2+", "kind": "exp", "weight": 0.45,
              "decay": 1.95},]
          }]
        }
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void AHandWrittenFileOpens(string encoding)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["m.json"], ByHand, Encoding.GetEncoding(encoding));
        HawkesModel model = HawkesModel.Load(scratch["m.json"]);
        Assert.Equal(
            ("2+", 0.45, 1.95, "1"),
            (model.Terms()[0].State, model.Terms()[0].Weight, model.Terms()[0].Decay(), model.States.Names[0])
        );
        Assert.Null(model.Fit);
    }

    [Theory]
    [InlineData("1.95", "-1.95", "line 9: in intensities[0].kernels[0].decay, decay is -1.95. Give a number above 0")]
    [InlineData("0.45", "-0.45", "line 8: in intensities[0].kernels[0].weight")]
    [InlineData("1.95", "\"fast\"", "line 9: in intensities[0].kernels[0].decay, found 'fast'. Write a number")]
    [InlineData("1.95", "1e999", "Write a number")]
    [InlineData("\"decay\"", "\"dekay\"", "the key \"decay\" is missing")]
    [InlineData("1.95", "1.95, \"dely\": 1", "line 9: in intensities[0].kernels[0].dely, the key 'dely' has no meaning")]
    [InlineData("1.95", "1.95, \"decay\": 2", "given twice")]
    [InlineData("\"exp\"", "\"cubic\"", "kernel kind 'cubic' is not known")]
    [InlineData("\"source\": \"a\"", "\"source\": \"b\"", "line 8: in intensities[0].kernels[0], the source 'b'")]
    [InlineData("\"state\": \"2+\"", "\"state\": \"3\"", "the state '3'")]
    [InlineData("0.66", "0.1", "line 4: in states, the transitions of 'a' from '2+'")]
    [InlineData("[\"a\"]", "[\"a\", \"b\"]", "the type 'b' has no intensity")]
    [InlineData("1, // a comment\n  \"types\"", "3, \"kinds\"", "has version 3, and this Hawkline reads up to version 2. Update Hawkline.")]
    [InlineData("\"version\": 1", "\"version\": 0", "Write 1.")]
    [InlineData("hawkline-model", "other", "not a model file")]
    [InlineData("1.5}", "1.5", "not valid JSON")]
    public void AFaultIsNamedWithItsLine(string good, string bad, string message) =>
        Check.Refuses(() => HawkesModel.FromJson(ByHand.Replace(good, bad, StringComparison.Ordinal)), "the model, line ", message);

    [Fact]
    public void ACutOffFileGetsAMessageWhereverItIsCut() =>
        Assert.All(Enumerable.Range(0, ByHand.Length), length => Check.Refuses(() => HawkesModel.FromJson(ByHand[..length]), "line"));

    [Theory]
    [InlineData("kernel=2*exp kernel-state=spread_s1 baseline=state(lot) factor=exp(spread_s3,v)")]
    [InlineData("qr-1")]
    public void AFitReadsBackWholeInAnyLocale(string spec)
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat =
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "−",
            },
        };
        EventSeries series = Make.Awkward(1500, 1);
        Column Sizes(string name, int period) =>
            Column.OfNumbers(name, Enumerable.Range(0, series.Rows).Select(row => 1.0 + (row % period)));
        series = series.With(Sizes("spread", 4)).With(Sizes("bid_size", 11)).With(Sizes("ask_size", 3));
        var settings = new DataSettings
        {
            Scheme = "mid",
            Ties = Ties.Jitter,
            Seed = -long.MaxValue,
            Tick = 0.005m,
            Hidden = true,
        };
        HawkesModel model = Make.Fit(spec, new FitOptions { Data = settings }, series),
            read = HawkesModel.FromJson(model.ToJson());
        Assert.Matches("""^{\s+"format": "hawkline-model",\s+"version": 1,""", model.ToJson());
        Assert.Equal(model.ToJson(), read.ToJson());
        Assert.Empty(read.Data.Choices);
        Assert.Equal(settings, read.Data with { Encodings = settings.Encodings, Choices = settings.Choices });
        Assert.Equal(model.Fit.LogLikelihood, Make.Score(read, series).LogLikelihood);
    }

    [Fact]
    public void AColumnOfTheDataThatIsNamedLikeAFunctionStaysItsOwn()
    {
        var series = Make.Awkward(300, 1)
            .With(Hawkline.Events.Columns.Column.OfNumbers("log(size)", Enumerable.Range(0, 300).Select(row => row % 3.0)));
        HawkesModel fitted = Make.Fit("kernel=none factor=exp(log(size),abs(u))", series);
        string first = Make.Fit("kernel=none factor=exp(v)", series).ToJson().Replace("\"v\"", "\"log(size)\"", StringComparison.Ordinal);
        Assert.Equal(["log(size)", "u"], new Hawkline.Online.EventFilter(HawkesModel.FromJson(fitted.ToJson())).Columns);
        Assert.Equal(["log(size)"], new Hawkline.Online.EventFilter(HawkesModel.FromJson(HawkesModel.FromJson(first).ToJson())).Columns);
    }

    [Theory]
    [InlineData("link")]
    [InlineData("history")]
    [InlineData("market")]
    public void AFittedFileOfVersionTwoOpensWholeAndScoresAsItDid(string name)
    {
        string path = Places.Fixture($"files-2/{name}.json");
        HawkesModel model = HawkesModel.Load(path);

        // A book's assumption is a sentence that is written anew.
        static IEnumerable<string> Kept(string json) =>
            json.Split('\n').Where(line => !line.Contains("\"assumption\"", StringComparison.Ordinal));
        Assert.Equal(Kept(File.ReadAllText(path)), Kept(model.ToJson()));
        Check.Close(model.Fit.LogLikelihood, (double)Run.Json("score", path, Places.Fixture("files-1/events.csv"))["logLikelihood"], 1e-5);
    }

    [Fact]
    public void AFileOfVersionTwoOpensWhole()
    {
        HawkesModel model = HawkesModel.Load(Places.Fixture("files-2/model.json"));
        var series = Hawkline.Events.EventSeries.Create(
            [11, 13],
            ["a", "a"],
            [Hawkline.Events.Columns.Column.OfNumbers("mid", [5002, 5002])]
        );

        double impact = 2 / (1 + Math.Exp(-1));
        Check.AllClose(
            [Math.E * 4, Math.E * (0.5 + (impact * 0.5 * Math.Exp(-2)))],
            Make.Score(model, series).Types[0].Intensities.ToArray(),
            1e-9
        );
        Check.Mentions(model.ToJson(), "\"version\": 2", "\"period\": 10", "\"mid\": 5000", "\"mid\": 5001");
    }
}
