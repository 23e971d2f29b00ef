using Hawkline.Forecasting;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Reports.Prices;

/// <summary>The page of <c>forecast</c>.</summary>
internal static class ForecastReport
{
    public static Report Of(Forecast forecast)
    {
        Report report = PricePages.Start("Forecast", forecast.Findings(), forecast.Warnings, forecast.Facts());
        report.Section("Assumptions");
        report.Paragraph(string.Join(' ', forecast.Assumptions));
        report.Section("What comes next");
        report.Tables(forecast.Tables());
        double[] shares = [.. Enumerable.Range(1, 199).Select(step => step / 200.0)];
        report.Add(
            new Figure(
                "waiting-time",
                "The wait for the next event",
                "The chance that it has come by each lag, from the intensities' integrals.",
                new Chart("", Axis.Lag("lag"), Axis.Share("chance") with { Max = 1 })
                    .Line("", shares.Select(forecast.Next.WaitQuantile), shares)
                    .Upright((double)(forecast.Window.To - forecast.Window.From), "horizon")
            )
        );
        report.Add(Paths(forecast, "forecast-events", "Number of events", "events", forecast.EventsBy, 1));
        if (forecast.Price is not null)
        {
            string title = forecast.Model.Book is null ? "Change of the half-tick price" : "Change of the mid";
            report.Add(Paths(forecast, "forecast-price", title, "ticks", forecast.PriceBy, PriceSigns.HalfTick));
        }

        return report;
    }

    private static Figure Paths(Forecast forecast, string name, string title, string unit, Func<int, Draws> by, double step)
    {
        Draws[] draws = [.. Enumerable.Range(0, Forecast.Parts + 1).Select(by)];
        double[] lags = [.. draws.Select((_, part) => (double)(forecast.Window.To - forecast.Window.From) * part / Forecast.Parts)];
        return new Figure(
            name,
            title,
            "From simulated paths. The bands hold the middle 50% and 90% of them, and the bars have two Monte Carlo errors.",
            new Chart("Over the horizon", Axis.FromZero("seconds after the start"), Axis.Linear(unit))
                .Fan("90%", lags, draws, 0.9, Ink.Of(0))
                .Fan("50%", lags, draws, 0.5, Ink.Of(1))
                .Line("mean", lags, draws.Select(each => each.Mean.Value), Ink.Black),
            new Chart("At the horizon", Axis.Linear(unit), Axis.Share("paths")).Frequencies(draws[^1], step)
        );
    }
}
