using System.Globalization;
using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Data.Demo;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Predicting;
using Hawkline.Simulation.Orders;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Predicting;

public sealed class PredictCommandTests : IDisposable
{
    private readonly Scratch _files = new();

    public PredictCommandTests()
    {
        _files.Write("events.csv", Predictions.Csv(Predictions.Series));
        Predictions.Fit("std-1 factor=exp(v,spread_s1)").Save(_files["model.json"]);
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public void ItWritesTheAgreedColumnsAndKeys()
    {
        JsonNode json = Run.Json(Predict("--every", "event", "--horizon", "1s", "--out", _files["out.csv"]));
        string[] lines = File.ReadAllLines(_files["out.csv"]);
        Assert.Equal((long)json["moments"]!, lines.Length - 1);
        Assert.Subset(
            lines[0].Split(',').ToHashSet(),
            new HashSet<string> { "time", "intensity_up", "next_down", "expected_other", "up_probability", "realised_up" }
        );
        Assert.InRange((double)json["scores"]!["up"]!["auc"]!, 0.5, 1);
        Assert.InRange((double)json["baselines"]!["logistic"]!["up"]!["logLoss"]!, 0.5, 0.75);
    }

    [Fact]
    public void ItTakesTimesFromAFileAndSeveralHorizonsAndWritesParquet()
    {
        string times = _files.Write("times.csv", "time\n310.5\n320\n320\n9999\n");
        JsonNode json = Run.Json(Predict("--times", times, "--horizon", "2s,100ms", "--out", _files["out.parquet"]));
        EventSeries table = EventReader.Read(_files["out.parquet"], new ReadOptions(), progress: null, Check.Token).Episodes[0];
        Assert.Equal([310.5m, 320], table.Times.ToArray().Select(table.Clock));
        Assert.True(table.GetColumn("expected_up_100ms").NumberAt(0) < table.GetColumn("expected_up_2s").NumberAt(0));
        Check.Mentions(json["warnings"]!.ToJsonString(), "1 of the given times");
    }

    [Theory]
    [InlineData("--every", "often", "event, or a duration")]
    [InlineData("--horizon", "1s,0", "above zero")]
    [InlineData("--from", "500", "no moment")]
    [InlineData("--refit-days", "2", "the input has one")]
    public void ItRefuses(string option, string value, string cause)
    {
        Run.Hawkline(Predict(option, value, "--out", _files["out.csv"])).IsRefused(cause);
        Assert.False(File.Exists(_files["out.csv"]));
    }

    [Fact]
    public void AFollowedTableHasEachRowWrittenBeforeTheNextLineIsRead()
    {
        Run.Json(Predict("--from", "390", "--out", _files["out.csv"]));
        (HawkesModel model, var options) = (HawkesModel.Load(_files["model.json"]), new PredictionOptions { Horizons = [1], From = 390 });
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var input = new WatchedReader(Predictions.Csv(Predictions.Series), output);
        long rows = PredictionTable.Follow(input, output, model, options, Check.Token);

        Assert.Equal(rows + 1, input.Written.Distinct().Count() - 1);
        string[] live = output.ToString().Split('\n');
        Assert.All(
            File.ReadLines(_files["out.csv"]),
            line => Assert.Contains(live, start => start.Length > 0 && line.StartsWith(start + ",", StringComparison.Ordinal))
        );
        Check.Refuses(
            () => PredictionTable.Follow(new StringReader("time,type,v,spread\n2,up,0,1\n1,up,0,1\n"), output, model, options, Check.Token),
            "line 3",
            "in order"
        );
        Check.Refuses(
            () => PredictionTable.Follow(new StringReader("time,type,v\n"), output, model, options, Check.Token),
            "line 1",
            "'spread'"
        );
    }

    [Fact]
    public void AMarketAgreesWithItsPlainPathsAndDoesNotLookAhead()
    {
        DemoDay.Write(Directory.CreateDirectory(_files["day"]).FullName, 1, Check.Token);
        string[] pair = [.. Directory.GetFiles(_files["day"]).Order(StringComparer.Ordinal)];
        EventSeries ReadUpTo(double time, DataSettings settings)
        {
            int rows = File.ReadLines(pair[0]).Count(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture) <= time);
            Array.ForEach(pair, file => File.WriteAllLines(file, [.. File.ReadLines(file).Take(rows)]));
            return EventReader.Read(_files["day"], new ReadOptions { Settings = settings }, progress: null, Check.Token).Episodes[0];
        }

        ReadUpTo(35_200, new DataSettings());
        Run.Json("fit", _files["day"], "--model", "market", "--to", "35000", "--out", _files["market.json"]);
        var model = HawkesModel.Load(_files["market.json"]);
        (EventSeries whole, var options) = (
            ReadUpTo(35_200, model.Data),
            new PredictionOptions
            {
                Horizons = [1],
                From = 35_000,
                To = 35_100,
            }
        );
        double[][] Rows(EventSeries series, int threads) =>
            [
                .. Predictions
                    .Rows(model, series, options with { Threads = threads })
                    .Select(row => (double[])[.. Predictions.Numbers(row), row.Horizons[0].MidChange!.Value.Value]),
            ];
        double[][] all = Rows(whole, threads: 3);
        Assert.Equal(all.Where(row => row[0] <= 35_050), Rows(ReadUpTo(35_050, model.Data), threads: 1));

        EventSeries undated = new(whole.Name, whole.Origin, [.. whole.Times], [.. whole.Codes], whole.Types, whole.Columns, whole.Window);
        HawkesModel poisson = Make.Fit("market factor=none", whole);
        PredictionOptions refit = options with { Every = 50, RefitDays = 1 };
        Assert.Equal(4, WalkForward.Of(poisson, [undated, undated, undated], refit, cancellationToken: Check.Token).Moments);

        const int Paths = 6000;
        Prediction first = Predictions.Rows(model, whole, options with { Times = [35_010], Paths = 2000 })[0];
        var real = new RealMarket(new MarketPlan(model), whole);
        real.AdvanceTo(RealMarket.Moment(35_010), Check.Token);
        (double Events, double Change, double Up)[] paths = [.. Enumerable.Range(0, Paths).Select(path => Walk(real.Branch(7, path)))];
        void Agrees(double value, double error, IEnumerable<double> draws) =>
            Assert.InRange((value - new Draws(draws).Mean.Value) / double.Hypot(error, new Draws(draws).Mean.StandardError), -4, 4);
        HorizonPrediction ahead = first.Horizons[0];
        Agrees(
            ahead.Expected.Sum(count => count.Value),
            ahead.Expected.Sum(count => count.StandardError),
            paths.Select(path => path.Events)
        );
        Agrees(ahead.MidChange!.Value.Value, ahead.MidChange.Value.StandardError, paths.Select(path => path.Change));
        Agrees(first.UpProbability!.Value.Value, first.UpProbability.Value.StandardError, paths.Select(path => path.Up));
    }

    /// <summary>
    /// A path of the fitted intensities: its events and the mid's change within a second, and whether its first move is up.
    /// </summary>
    private static (double Events, double Change, double Up) Walk(OrderFlow flow)
    {
        flow.Interrupt();
        flow.SetRateFactors([.. flow.Plan.Baselines.Select(_ => 1.0)]);
        (long end, long mid, int events, long change, long move) = (flow.Time + 1_000_000_000, flow.Book.TwiceMid, 0, 0, 0);
        while ((flow.Time < end || move == 0) && flow.Step(long.MaxValue))
        {
            move = move == 0 ? flow.Book.TwiceMid - mid : move;
            (events, change) = flow.Time < end ? (events + 1, flow.Book.TwiceMid - mid) : (events, change);
        }

        return (events, change / 2.0, move > 0 ? 1 : 0);
    }

    private string[] Predict(params string[] options) => ["predict", _files["model.json"], _files["events.csv"], .. options];

    /// <summary>Notes how much had been written each time that a line was asked for.</summary>
    private sealed class WatchedReader(string text, StringWriter output) : StringReader(text)
    {
        public List<int> Written { get; } = [];

        public override string? ReadLine()
        {
            Written.Add(output.GetStringBuilder().Length);
            return base.ReadLine();
        }
    }
}
