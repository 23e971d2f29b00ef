using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Tests.Support;
using static System.FormattableString;

namespace Hawkline.Tests.Data;

public sealed class SessionTests
{
    private const int Hour = 3600;

    [Fact]
    public void AWindowMayCrossMidnight()
    {
        string[] files = [Places.Fixture("markets/night_trades.csv"), Places.Fixture("markets/night_quotes.csv")];
        EventSeries night = Reads.Paths(new() { From = 20 * Hour, To = 28 * Hour }, files).Episodes.Single();
        Assert.Equal((130, 8 * Hour), (EventsIn(night), night.ObservedTime));
        Check.Refuses(() => Reads.Paths(new() { From = 20 * Hour, To = 4 * Hour }, files), "--to 28:00");
    }

    [Fact]
    public void EachSessionIsAnEpisodeOnTheWallClock()
    {
        // Chicago's clocks went forward on 10 March 2024, in the second night.
        EventData data = Reads.Text(
            EveryMinute("2024-03-08T20:00:00Z", 3 * 24),
            new() { From = 17 * Hour, To = 32 * Hour, TimeZone = "America/Chicago" }
        );
        Assert.Equal([(8, 900), (9, 840), (10, 900)], data.Episodes.Select(session => (session.Date.Value.Day, EventsIn(session))));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void AWindowOfSeveralDaysIsOneEpisode()
    {
        EventData data = Reads.Text(EveryMinute("2024-03-04T00:00:00Z", 48), new() { From = 0, To = 48 * Hour });
        Assert.Equal(2880, EventsIn(data.Episodes.Single()));
    }

    [Theory]
    [InlineData(null, 4, 79_200)]
    [InlineData(9 * Hour, 3, 50_400)]
    public void AFewRowsBeforeMidnightAreNoDay(int? from, int events, double seconds)
    {
        EventSeries day = Reads.Paths(new() { From = from }, Places.Fixture("markets/tardis_sliver.csv")).Episodes.Single();
        Assert.Equal((events, seconds), (EventsIn(day), day.ObservedTime));
    }

    [Fact]
    public void HoursOutsideTheDataAreNotObserved()
    {
        string text = EveryMinute("2024-01-02T14:30:00Z", 6);
        var options = new ReadOptions { From = 34_200, To = 16 * Hour };
        EventData data = Reads.Text(text, options);
        Assert.Equal("[52200, 57600)", data.Episodes.Single().Window.ToString());
        Check.Mentions(data.Warnings.Single(), "was cut", "--time-zone");
        Check.Refuses(() => Reads.Text(text, options with { To = 10 * Hour }), "no time in the window");

        EventData local = Reads.Text(text, new() { From = 34_170, To = 55_800, TimeZone = "America/New_York" });
        Assert.Equal(("[34170, 55800)", 0), (local.Episodes.Single().Window.ToString(), local.Warnings.Count));
    }

    [Fact]
    public void ThinTradingBeforeTheOpenSuggestsTheWrongClock()
    {
        EventData data = Reads.Paths(new() { From = 34_200, To = 16 * Hour }, Places.RealData("taq/trades.csv.gz"));
        Check.Mentions(string.Concat(data.Warnings), "few rows", "--time-zone");
    }

    private static int EventsIn(EventSeries series) =>
        Enumerable.Range(series.FirstRow, series.EndRow - series.FirstRow).Count(row => series.TypeAt(row) is not null);

    private static string EveryMinute(string start, int hours)
    {
        long first = DateTimeOffset.Parse(start, System.Globalization.CultureInfo.InvariantCulture).ToUnixTimeSeconds();
        return "time,side,price,size\n"
            + string.Concat(Enumerable.Range(0, 60 * hours).Select(row => Invariant($"{first + (60 * row)},b,1,1\n")));
    }
}
