using System.Text.Json.Nodes;
using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Empirical;

public sealed class DescriptionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("u")]
    [InlineData("v")]
    public void IntensitiesMatchAPlainCountOnAwkwardRows(string column)
    {
        EventSeries series = Make.Awkward(600, seed: 3);
        double[] times = series.Times.ToArray();
        Description description = Describe(["state"], [column], series);
        IntensityCurve curve = description.Curves[0];
        int BinBefore(double time) =>
            curve.Edges.Count(edge =>
                edge <= series.GetColumn(column).NumberAt(Math.Max(0, Array.FindLastIndex(times, each => each < time)))
            );
        int[] scored = [.. series.Intervals.SelectMany(span => Enumerable.Range(span.FirstRow, span.EndRow - span.FirstRow))];
        double[] spent = new double[curve.Values.Length];
        foreach (Interval span in series.Intervals)
        {
            double[] cuts = [span.From, .. times[span.FirstRow..span.EndRow], span.To];
            Array.ForEach([.. cuts.Zip(cuts.Skip(1))], piece => spent[BinBefore(piece.Second)] += piece.Second - piece.First);
        }

        Assert.Equal(column == "u" ? 3 : 20, spent.Length);
        foreach ((int type, string name) in description.Types.Index())
        {
            int[] rows = [.. scored.Where(row => series.TypeAt(row) == name)];
            Assert.All(spent.Index(), bin =>
                Check.Close(rows.Count(row => BinBefore(times[row]) == bin.Index) / bin.Item, curve.Tally.Rates(type)[bin.Index], 1e-9)
            );
            Assert.Equal(
                Make.States.Select(state => (double)rows.Count(row => series.Texts("state")[row] == state) / description.Events),
                description.States[0].Tally.Joint()[type]
            );
            Assert.Equal(rows.Length, description.Rate.Counts[type].Sum());
        }

        Check.Close(series.ObservedTime, description.Rate.Times.Sum(), 1e-12);
        Assert.Equal(description.Events - series.Intervals.Length, description.Waits.Count);
    }

    [Fact]
    public void DaysAreLaidOverEachOther()
    {
        EventSeries morning = EventSeries.Create([1, 2, 11]).WithWindow(0, 20),
            later = EventSeries.Create([12, 13, 14, 45]).WithWindow(10, 15),
            evening = EventSeries.Create([35, 40]);

        RateProfile rate = RateProfile.Of([morning, later, evening], width: 10);

        Assert.Equal([0, 10, 20, 30, 40], rate.Edges);
        Assert.Equal([2 / 10.0, 4 / 15.0, double.NaN, 2 / 5.0], rate.Rates(0));
    }

    [Fact]
    public void ACoarseClockLeavesNoEmptyBinsAmongTheWaits()
    {
        double[] times = [.. Make.Path(Make.Simple(100, 0, 1), 500).Times.ToArray().Select(time => Math.Round(time, 3))];

        WaitingTimes waits = Describe([], [], EventSeries.Create(times)).Waits;

        Assert.Equal(times.Distinct().Count() - 1, waits.Counts.Sum());
        Assert.All(waits.Densities().Zip(waits.PoissonDensities()).Take(10), bin => Assert.InRange(bin.First / bin.Second, 0.93, 1.07));
    }

    [Fact]
    public void TheCovarianceOfAnExponentialProcessHasItsClosedForm()
    {
        const double Rate = 2,
            Weight = 0.5,
            Decay = 50,
            Fall = Decay * (1 - Weight),
            Height = Rate / (1 - Weight) * Weight * Decay * (2 - Weight) / (2 * (1 - Weight));

        EmpiricalCovariance covariance = Describe([], [], Make.Path(Make.Simple(Rate, Weight, Decay), 20_000)).Covariance;

        var bins = covariance
            .Edges.Zip(covariance.Edges.Skip(1), covariance.Densities(0, 0))
            .Where(bin => bin.First is > 1e-3 and < 0.05)
            .ToArray();
        Assert.True(bins.Length >= 6);
        Assert.All(bins, bin =>
            Check.Close(
                Height * (Math.Exp(-Fall * bin.First) - Math.Exp(-Fall * bin.Second)) / (Fall * (bin.Second - bin.First)),
                bin.Third,
                0.07
            )
        );
    }

    [Fact]
    public void PriceMovesAreCountedByMechanismWhateverTheScheme()
    {
        string book = _scratch.Lobster(
            "34200.000000,1,1,100,1000000,1  | 1000500,100,1000000,100",
            "34201.000000,1,2,100,1000100,1  | 1000500,100,1000100,100",
            "34201.000020,1,3,100,1000200,-1 | 1000200,100,1000100,100",
            "34201.000300,4,3,100,1000200,-1 | 1000500,100,1000100,100",
            "34202.000000,1,4,50,1000100,1   | 1000500,100,1000100,150",
            "34203.000000,3,4,50,1000100,1   | 1000500,100,1000100,100",
            "34259.000001,3,2,100,1000100,1  | 1000500,100,1000000,100"
        );

        JsonNode prices = Run.Json("describe", book, "--events", "trades")["prices"];

        Assert.Equal(
            ["trade 1 1 1", "deletion 2 1 0", "modification 0 0 0", "provision 3 2 1"],
            prices["mechanisms"].AsArray().Select(each => $"{each["mechanism"]} {each["updates"]} {each["moves"]} {each["leaps"]}")
        );
        Assert.Equal([-1.5, -0.5, 0.5, 1.5], prices["jumps"]["ticks"].AsArray().Select(each => (double)each));
        Assert.Equal((1, 0.5), ((double)prices["meanJump"], (double)prices["leapShare"]));
        Assert.Equal([20, 280], prices["microsecondCounts"].AsArray().Index().Where(bin => (double)bin.Item > 0).Select(bin => bin.Index));
    }

    [Fact]
    public void TheMovesOfARealDayAreItsEventsOfTheSchemeMid()
    {
        string day = Places.RealData("lobster/amzn-day");

        JsonNode description = Run.Json("describe", day, "--events", "mid"),
            prices = description["prices"];

        Assert.Equal(((int)description["counts"]["up"], (int)description["counts"]["down"]), ((int)prices["up"], (int)prices["down"]));
        Assert.Equal((int)Run.Json("events", day)["events"], (int)prices["updates"]);
    }

    [Theory]
    [InlineData("time\n1\n", "--from 0 --to 2")]
    [InlineData("time\n1\n1\n1\n", "--from 0 --to 2")]
    [InlineData("time,type\n1,a\n2,b\n", "--from 5 --to 6")]
    [InlineData("time,type,imbalance,state\n1,a,high,\n2,b,low,x\n", "--bin 1")]
    public void ThinOrOddDataIsStillDescribed(string table, string options)
    {
        JsonNode description = Run.Json([
            "describe",
            _scratch.Write("thin.csv", table),
            .. options.Split(' '),
            "--report",
            _scratch["thin.html"],
        ]);

        Assert.NotEmpty(description["notes"].AsArray());
        Assert.DoesNotContain("NaN", File.ReadAllText(_scratch["thin.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--against", "side", "line 2", "used as a number")]
    [InlineData("--state", "absent", "no column", "side")]
    [InlineData("--bin", "1ns", "wider --bin", "100,000")]
    public void AWrongOptionNamesItsMend(string option, string value, string cause, string mend) =>
        Run.Hawkline("describe", _scratch.Write("a.csv", "time,side\n1,x\n2,y\n"), option, value).IsRefused(cause, mend);

    [Fact]
    public void AStateWithALabelForEachRowIsRefused()
    {
        double[] times = [.. Enumerable.Range(0, 300).Select(at => (double)at)];

        Check.Refuses(
            () => Describe(["size"], [], EventSeries.Create(times, columns: [Column.OfNumbers("size", times)])),
            "300 labels",
            "--against"
        );
    }

    private static Description Describe(string[] states, string[] covariates, params EventSeries[] episodes) =>
        new(episodes, states, covariates, width: null, Check.Execution(), progress: null);
}
