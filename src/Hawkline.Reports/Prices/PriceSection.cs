using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Reports.Prices;

/// <summary>The price, in the page of a fit or a score whose types move it.</summary>
internal static class PriceSection
{
    private const string Observed = "observed",
        Model = "model";

    public static void AddTo(Report report, HawkesModel model, IReadOnlyList<EventSeries> episodes, Axis clock, Execution execution)
    {
        if (PriceSigns.ByName(model.Types) is not { } signs)
        {
            return;
        }

        report.Section("Price");
        report.Paragraph(
            $"The adjusted price moves {signs}, however large the real jump was."
                + (episodes.Count > 1 ? $" This section shows the first episode, {Path.GetFileName(episodes[0].Name)}." : "")
        );
        if (HalfTickError.OfData(model, signs, episodes, "this data", (episodes[0].To - episodes[0].From) / PriceCheck.Parts) is { } error)
        {
            report.Paragraph(error);
        }

        try
        {
            var check = new PriceCheck(model, signs, episodes[0], 1, execution);
            report.Add(Paths(check, clock));
            report.Add(Moments(check));
        }
        catch (ExplosionException)
        {
            report.Paragraph("The model's simulated paths explode, or have over 20 times as many events as the data, so none are shown.");
        }
    }

    private static Figure Paths(PriceCheck check, Axis clock)
    {
        double[] middles = [.. check.Times.Zip(check.Times.Skip(1), (start, end) => (start + end) / 2)];
        (Draws[] prices, Draws[] rates) = (check.SimulatedPrices, check.SimulatedRates);
        return new Figure(
            "price",
            "The adjusted price, and the intensity of its moves",
            $"The model's mean and the band that holds 90% of {Words.Count(check.Paths)} simulated paths. "
                + $"The intensity is counted over spans of {TimeText.Duration(check.Times[1] - check.Times[0])}.",
            new Chart("Adjusted price", clock, Axis.Linear("ticks from the start"))
                .Fan(Model, check.Times, prices, 0.9, Ink.Of(0))
                .Line(Model, check.Times, prices.Select(each => each.Mean.Value), Ink.Of(0))
                .Line(Observed, check.Times, check.ObservedPrices, Ink.Black),
            new Chart("Intensity", clock, Axis.FromZero("moves (1/s)"))
                .Fan(Model, middles, rates, 0.9, Ink.Of(0))
                .Line(Observed, middles, check.ObservedRates, Ink.Black)
                .Line(Model, middles, rates.Select(each => each.Mean.Value), Ink.Of(0))
        )
        {
            Columns = 1,
        };
    }

    private static Figure Moments(PriceCheck check)
    {
        double[] middles = LagBins.Middles(check.Lags);
        Chart Both(string title, Axis across, Axis up, double[] lags, Func<PriceCheck.Moments, double[]> of) =>
            new Chart(title, across, up)
                .Line(Model, lags, of(check.Simulated), Ink.Of(0))
                .Points(Observed, lags, of(check.Observed), Ink.Black);
        Axis density = Axis.Log("covariance density (1/s²)");
        return new Figure(
            "price-moments",
            "Covariance and volatility",
            "The model's figures are from simulated paths. Negative covariances are not drawn. A signature that falls shows a price "
                + "that reverts, and a Poisson price has a flat one.",
            Both("Moves the same way", Axis.Lag("lag"), density, middles, moments => moments.Same),
            Both("Moves opposite ways", Axis.Lag("lag"), density, middles, moments => moments.Opposite),
            Both("Signature plot", Axis.Lag("sampling period"), Axis.FromZero("variance (ticks²/s)"), check.Lags, moments =>
                moments.Signature
            )
        );
    }
}
