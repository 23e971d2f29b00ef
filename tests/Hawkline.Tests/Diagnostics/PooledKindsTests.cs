using System.Globalization;
using System.Text.Json.Nodes;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class PooledKindsTests
{
    [Fact]
    public void OppositeKindsAreNamedWithTheirEffects()
    {
        string warning = Assert.Single(Make.Fit("kernel=none factor=exp(x)", Flow(trades: 6, limits: 0.5, seed: 1, 60_000)).Fit.Warnings);
        double Effect(string kind) => double.Parse(warning.Split($" for {kind}")[0].Split('x')[^1], CultureInfo.InvariantCulture);

        Check.Mentions(warning, "type buy pools", "react to x in opposite ways", "--events level1", "--events trades");
        Assert.Equal(6, Effect("trades"), 0.5);
        Assert.Equal(0.5, Effect("limit orders"), 0.03);
    }

    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(1, 1, true)]
    [InlineData(8, 1.5, false)]
    [InlineData(4, 1, false)]
    public void KindsThatDoNotOpposeEachOtherRaiseFewAlarms(double trades, double limits, bool inRuns)
    {
        bool Warns(int seed)
        {
            EventSeries flow = Flow(trades, limits, seed, 3000, inRuns);
            double pooled = (Math.Sqrt(trades) + (4 * Math.Sqrt(limits))) / ((1 / Math.Sqrt(trades)) + (4 / Math.Sqrt(limits)));
            var model = new HawkesModel([new("buy", new ConstantBaseline(1), [], new ExpFactor([new("x", Math.Log(pooled) / 2)]))]);
            return PooledKinds.Warning(new ModelMeans(model, [flow])) is not null;
        }

        Assert.InRange(Enumerable.Range(0, 100).Count(Warns), 0, 1);
    }

    [Fact]
    public void TheTrendOfAShareIsExactAtTwoLevels()
    {
        Estimate change = ShareTrend.LogRatio([[10, 45], [10, 35]], [[100, 100], [100, 100]]);

        Check.Close(Math.Log(4), change.Value, 1e-7);
        Check.Close(Math.Sqrt(2) * 5 / 80, change.StandardError, 1e-7);
        Assert.True(double.IsNaN(ShareTrend.LogRatio([[0, 0]], [[100, 100]]).StandardError));
    }

    [Fact]
    public void TheFuturesPressureHidesTheEffectOnTrades()
    {
        string file = Places.RealData("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst");
        JsonNode pressure = Run.Json("fit", file)["fit"],
            trades = Run.Json("fit", file, "--events", "trades")["fit"];

        Check.Mentions(pressure["warnings"].ToJsonString(), "type buy pools kinds that react to imbalance", "x0.877", "for trades");
        Assert.DoesNotContain("pools", trades["warnings"].ToJsonString(), StringComparison.Ordinal);
    }

    /// <summary>
    /// Trades at a rate of about 1 and limit orders at about 4, multiplied by so much as x goes from −1 to 1. In runs, x and the kind
    /// are drawn anew for only one event in thirty, so a count that took events as independent would see effects.
    /// </summary>
    private static EventSeries Flow(double trades, double limits, long seed, int events, bool inRuns = false)
    {
        var random = new RandomStream(seed);
        (double[] times, double[] xs, string[] kinds) = (new double[events], new double[events], new string[events]);
        (xs[0], kinds[0]) = (1, "Lb");
        for (int row = 1; row < events; row++)
        {
            double ofTrades = Math.Pow(trades, xs[row - 1] / 2),
                rate = ofTrades + (4 * Math.Pow(limits, xs[row - 1] / 2));
            times[row] = times[row - 1] + (random.NextExponential() / rate);
            kinds[row] =
                inRuns && random.Next(30) > 0 ? kinds[row - 1]
                : random.NextDouble() * rate < ofTrades ? "Ta"
                : "Lb";
            xs[row] = inRuns && random.Next(30) > 0 ? xs[row - 1] : (2 * random.Next(2)) - 1;
        }

        return EventSeries.Create(times, times.Select(_ => "buy"), [Column.OfNumbers("x", xs), Column.OfLabels("kind", kinds)]);
    }
}
