using Hawkline.Books;
using Hawkline.Realism;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Prices;
using Hawkline.Text;

namespace Hawkline.Reports.Realism;

/// <summary>The page of <c>realism</c>.</summary>
internal sealed class RealismReport
{
    private const string HalvesKey = " Grey lines are the first and the second half of the real window.";

    private readonly RealismCheck _check;
    private readonly Report _report;
    private readonly (string Name, MarketSample Sample, Ink Ink)[] _samples;

    private RealismReport(RealismCheck check)
    {
        (MarketSample first, MarketSample second) = check.RealWindow.Halves().First();
        _check = check;
        _report = PricePages.Start(
            "Realism of the simulated market",
            check.Findings,
            RealismFindings.Warnings(check),
            RealismOutput.Facts(check)
        );
        _samples =
        [
            ("real, first half", first, Ink.Grey),
            ("real, second half", second, Ink.Grey with { Dashed = true }),
            .. check.Fitted is null ? [] : new[] { ("fitting window", check.Fitted, Ink.Of(0)) },
            ("real", check.Real, Ink.Black),
            ("simulated", check.Runs.Sample, Simulated),
        ];
    }

    private static Ink Simulated => Ink.Of(1);

    private Axis Time => _check.Window is { From: >= 0, To: <= 2 * 86400 } ? Axis.Clock() : Axis.Linear("time (s)");

    public static Report Of(RealismCheck check)
    {
        var page = new RealismReport(check);
        page._report.Note(RealismFindings.Notes(check));
        page.AddOverview();
        page.AddBook();
        page.AddOrders();
        page.AddPrices();
        page.AddTrades();
        page.AddBands();
        return page._report;
    }

    private static string Heading(Statistic statistic) => char.ToUpperInvariant(statistic.Title[0]) + statistic.Title[1..];

    private void AddOverview()
    {
        RealismStatistic[] shown = [.. _check.Statistics.Where(each => each.Definition.Kind is null)];
        _report.Section("All statistics");
        _report.Add(
            new Figure(
                "distances",
                "Distances",
                "How far the simulated market is from the real one, and how far two halves of the real window are from each other.",
                new Chart("", Axis.Categories("", shown.Select(each => each.Name)), Axis.FromZero("distance")) { Sideways = true }
                    .Bars("simulated against real", shown.Select(each => each.Distance), Simulated)
                    .Bars("noise floor", shown.Select(each => each.NoiseFloor), Ink.Grey)
            )
            {
                PanelHeight = 60 + (20 * shown.Length),
            }
        );
        _report.Tables(RealismOutput.Tables(_check));
    }

    private void AddBook()
    {
        RealismStatistic[] rates = [.. _check.Statistics.Where(each => each.Definition.Kind is not null)];
        Chart Rates(string title, RealismStatistic[] kinds) =>
            new Chart(title, Axis.Categories("kind", kinds.Select(each => OrderKind.Names[each.Definition.Kind!.Value])), Axes.Rate)
                .Bars("real", kinds.Select(each => each.Real), Ink.Black)
                .Bars("simulated", kinds.Select(each => each.Simulated), Simulated)
                .Bars("fitting window", kinds.Select(each => each.Fitted!.Value), Ink.Of(0));

        _report.Section("Events and the book");
        _report.Add(
            new Figure(
                "rates",
                "Events by kind",
                "The model has no time of day, so at best its rates are those of the fitting window.",
                [.. rates.Chunk(OrderKind.AtBest).Select((kinds, part) => Rates(part == 0 ? "At the best quotes" : "Behind them", kinds))]
            )
        );
        double[] levels = [.. _check.Real.Profile.Select((_, level) => level + 1.0)];
        Chart profile = Curves(
            "Size by level",
            Axis.Linear("level"),
            Axis.FromZero("mean size (shares)"),
            levels,
            (sample, at) => sample.Profile[at].Mean
        );
        _report.Add(
            new Figure(
                "book",
                "The book",
                "The share of the time at or below each value, on both sides together. "
                    + "Depth is the size in the levels that the model follows, and width the distance from the first of them to the last."
                    + HalvesKey,
                [.. Distributions(Quantity.Spread, Quantity.Width), .. levels.Length > 1 ? [profile] : Array.Empty<Chart>()]
            )
        );
    }

    private void AddOrders()
    {
        const string Key = "The share at or below each value.";
        _report.Section("Orders");
        _report.Add(new Figure("orders", "Sizes and prices", Key + HalvesKey, Distributions(Quantity.LimitSize, Quantity.CancelDistance)));
        _report.Add(
            new Figure(
                "durations",
                "Waits and lifetimes",
                $"{Key} The messages of one timestamp are one event. A lifetime counts if it begins and ends in view.{HalvesKey}",
                Distributions(Quantity.Wait, Quantity.TimeToFill)
            )
        );
    }

    private void AddPrices()
    {
        IReadOnlyList<(double Time, double Mid)> real = _check.RealWindow.Recorder.Path;
        var paths = new Chart("", Time, Axis.Linear("move of the mid (ticks)"));
        foreach ((int run, IReadOnlyList<(double Time, double Mid)> path) in _check.Runs.Paths.Append(real).Index())
        {
            (string name, Ink ink) = run < _check.Runs.Paths.Count ? ("simulated", Simulated with { Faint = true }) : ("real", Ink.Black);
            paths.Line(name, path.Select(point => point.Time), path.Select(point => point.Mid - real[0].Mid), ink);
        }

        _report.Section("Prices");
        _report.Add(new Figure("paths", "The mid", $"The real mid, and the first {Words.Count(_check.Runs.Paths.Count, "run")}.", paths));
        double[] lags = [.. MarketSample.ReturnLags.Where(lag => lag * Statistic.Fewest <= _check.RealWindow.Seconds)];
        _report.Add(
            new Figure(
                "returns",
                "Returns",
                "The share of the mid's moves that are at least so large, and the signature plot, which is flat for a random walk. "
                    + "The runs together are longer than the real window, so their tails reach further."
                    + HalvesKey,
                [
                    .. Found(Quantity.AbsoluteMove1, Quantity.AbsoluteMove10).Select(Tail),
                    Curves(
                        "Signature plot",
                        Axis.Lag("lag"),
                        Axis.FromZero("volatility (ticks/√s)"),
                        lags,
                        (sample, at) => sample.Volatility(at)
                    ),
                ]
            )
        );
    }

    private void AddTrades()
    {
        if (_check.Real.Signs[0].Weight < Statistic.Fewest)
        {
            return;
        }

        int[] edges = [1, 2, 3, 4, 6, 9, 14, 21, 31, 46, 68, MarketSample.MostSignLag + 1];
        double[] lags = [.. edges.Zip(edges[1..], (low, high) => Math.Sqrt(low * (high - 1.0)))];
        double Correlation(MarketSample sample, int at) => sample.SignCorrelation(edges[at], edges[at + 1] - 1);
        double Response(MarketSample sample, int at) => sample.Responses[at].Mean;
        _report.Section("Trades");
        _report.Add(
            new Figure(
                "trades",
                "Trade signs and the response to trades",
                "Longer lags of the signs are pooled. The response is the mid's mean move in a trade's direction, from just before it."
                    + HalvesKey,
                Curves("Memory of signs", Axis.Log("lag (trades)"), Axis.Linear("autocorrelation"), lags, Correlation).Level(0),
                Curves("Response", Axis.Lag("lag"), Axis.Linear("move of the mid (ticks)"), MarketSample.ResponseLags, Response).Level(0)
            )
        );
    }

    private void AddBands()
    {
        List<MidBand> bands = _check.RealWindow.Bands;
        if (bands.Count < Statistic.Fewest)
        {
            return;
        }

        double[] times = [.. bands.Select(band => band.Time)];
        Chart Bands(int seconds, int at) =>
            new Chart($"After {Words.Count(seconds)} s", Time, Axis.Linear("move of the mid (ticks)"))
                .Band("90% band", times, bands.Select(each => each.Band(at).Low), bands.Select(each => each.Band(at).High), Simulated)
                .Points("real", times, bands.Select(band => band.RealMove(at)), Ink.Black);

        _report.Section("Bands from real starts");
        _report.Add(
            new Figure(
                "bands",
                "The mid's 90% band",
                "From the real book at each start, the band runs from the second smallest of 39 simulated moves to the second largest.",
                [.. MarketSample.Horizons.Select(Bands)]
            )
        );
    }

    /// <summary>The distributions in this range that were compared.</summary>
    private IEnumerable<Statistic> Found(Quantity first, Quantity last) =>
        _check.Statistics.Select(each => each.Definition).Where(each => each.Distribution >= first && each.Distribution <= last);

    private Chart[] Distributions(Quantity first, Quantity last) => [.. Found(first, last).Select(Distribution)];

    private Chart Distribution(Statistic statistic)
    {
        Quantity quantity = statistic.Distribution!.Value;
        bool isSize = statistic.Unit == "shares",
            isDuration = statistic.Unit == Statistic.Seconds;
        double high = _samples[^2..].Select(each => each.Sample[quantity].Quantile(isSize || isDuration ? 0.999 : 0.99)).Max();
        Axis across =
            isDuration ? Axis.Lag("duration")
            : quantity is Quantity.Depth or Quantity.Width ? Axis.Log(statistic.Unit)
            : isSize ? Axes.Sizes(statistic.Unit, [_check.Real[quantity].Quantile(0.01), high])
            : Axis.FromZero(statistic.Unit);
        var chart = new Chart(Heading(statistic), across, Axis.Share("share") with { Max = 1 });
        foreach ((string name, MarketSample sample, Ink ink) in _samples)
        {
            (double Value, double Share)[] steps = [.. sample[quantity].Cumulative.Where(at => at.Value <= high && at.Share >= 0.001)];
            steps = steps.Length == 0 ? [] : [(steps[0].Value, 0), .. steps, (high, steps[^1].Share)];
            chart.Steps(name, steps.Select(step => step.Value), steps.Select(step => step.Share), ink);
        }

        return chart;
    }

    private Chart Tail(Statistic statistic)
    {
        var chart = new Chart(Heading(statistic), Axis.Log("ticks"), Axis.Log("share at least so large"));
        foreach ((string name, MarketSample sample, Ink ink) in _samples)
        {
            (double Value, double Share)[] steps = [.. sample[statistic.Distribution!.Value].Cumulative];
            chart.Line(name, steps.Select(step => step.Value), steps.Select((_, at) => at == 0 ? 1 : 1 - steps[at - 1].Share), ink);
        }

        return chart;
    }

    private Chart Curves(string title, Axis across, Axis up, double[] places, Func<MarketSample, int, double> value)
    {
        var chart = new Chart(title, across, up);
        foreach ((string name, MarketSample sample, Ink ink) in _samples)
        {
            chart.Line(name, places, places.Select((_, at) => value(sample, at)), ink);
        }

        return chart;
    }
}
