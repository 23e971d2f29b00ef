using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>Times that are spread over several columns, packed into a number, or that pass midnight.</summary>
public sealed class TimePartsTests
{
    [Theory]
    [InlineData("Year,Month,Day,Time\n2001,02,03,18:00:00\n2004,11,30,01:15:00\n", "64800 120618900")]
    [InlineData("year,month,day,hour,minute,second\n2024,2,29,23,59,59.5\n2024,3,1,0,0,1\n", "86399.5 86401")]
    [InlineData("year,month,day\n2024,Feb,28\n2024,Mar,1\n", "0 172800")]
    [InlineData("date,hour,minute,seconds\n2024-03-05,9,30,1\n2024-03-06,9,30,0\n", "34201 120600")]
    [InlineData("<DATE>,<TIME>\n20240305,105959\n20240305,110000\n20240306,105959\n", "39599 39600 125999")]
    [InlineData("date,time\n20240305,93000010\n20240305,145659000\n", "34200.01 53819")]
    [InlineData("date,time\n20240305,080000\n20240305,080101\n", "28800 28861")]
    [InlineData("date,time\n20240305,0930\n20240306,1601\n", "34200 144060")]
    [InlineData("date,time\n20240305,93000000000001\n20240305,93100000000002\n", "34200.000000001 34260.000000002")]
    [InlineData("date,time\n2024-01-02,34203.2\n2024-01-03,34200.3\n", "34203.2 120600.3")]
    [InlineData("date,time\n2024-01-02,34299500\n2024-01-03,34200300\n", "34299.5 120600.3")]
    [InlineData("date,time\n45353,0.75\n45354,0.25\n", "64800 108000")]
    [InlineData("date,time\n2024-03-05,1899-12-30 09:30:00\n2024-03-06,1899-12-30 09:30:00\n", "34200 120600")]
    [InlineData("date,time\n2024-03-05,86399\n2024-03-06,86401\n", "86399 86401")]
    [InlineData("time\n45353.1437268518\n45353.7698148148\n45354.2481134259\n", "12418 66512 107837")]
    [InlineData("date\n45353\n45355\n", "0 172800")]
    [InlineData("time\n45353.1437268\n45353.7698141\n45354.2481139\n", "45353.1437268 45353.7698141 45354.2481139")]
    [InlineData("time\n45353.0333333333\n45353.0666666667\n45354.1\n", "45353.0333333333 45353.0666666667 45354.1")]
    [InlineData("TradingDay,UpdateTime,UpdateMillisec\n20240305,09:00:00,0\n20240305,09:00:00,500\n", "32400 32400.5")]
    [InlineData("time,time_nano\n09:30:01.000001,100\n09:30:01.000002,NA\n", "34201.0000011 34201.000002")]
    [InlineData("timestamp,nanos\n1709632800,5\n1709632801,999999999\n", "1709632800.000000005 1709632801.999999999")]
    [InlineData("time,ms,us\n09:30:01,5,7\n09:30:02,0,1\n", "34201.005007 34202.000001")]
    [InlineData("time,millis\n09:30:01.250,250\n09:30:02,0\n", "34201.25 34202")]
    [InlineData("time,ms\n1,250\n2,30\n", "1 2")]
    [InlineData("Gmt time\n20240305 100000250\n20240305 100001000\n", "36000.25 36001")]
    [InlineData("created_time\n20240305100000250\n20240305100001000\n", "36000.25 36001")]
    [InlineData("time\n22:00:00\n23:59:59\n00:00:01\n23:59:59.5\n02:00:00\n", "79200 86399 86399.5 86401 93600")]
    [InlineData("time\n02:00:00\n00:30:00\n23:00:00\n22:00:00\n", "79200 82800 88200 93600")]
    [InlineData("time\n01:00:00\n15:00:00\n16:00:00\n", "3600 54000 57600")]
    [InlineData("time,episode\n23:00:00,1\n23:30:00,2\n01:00:00,1\n23:40:00,2\n", "82800 90000 | 84600 85200")]
    [InlineData("TradingDay,time\n20240305,14:00:00\n20240306,21:00:00\n20240306,01:00\n20240306,09:00\n", "50400 75600 90000 118800")]
    public void TheTimesAreThoseThatTheFileMeans(string text, string times)
    {
        EventData data = Reads.Text(text);
        Assert.Equal(times, TimesOf(data));
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("time\n105958\n105959\n110000\n110001\n", "--time-unit hhmmss", "may hold times of day")]
    [InlineData("when,time\n2024-03-05,10:00:00\n2024-03-06,11:00:00\n", "--time-column when+time", "'when'")]
    [InlineData("date,time\n2024-03-05,100\n2024-03-06,200\n", "--time-column date+time", "'date'")]
    [InlineData("date,clock\n2024-03-05,10:00:00\n2024-03-05,11:00:00\n", "--time-column date+clock", "'clock'")]
    [InlineData("timestamp,exchange_timestamp\n1709632800040,1709632800000\n", "--time-column exchange_timestamp", "another clock")]
    [InlineData("time,millis\n09:30:01.250,7\n09:30:02.5,9\n", "--time-column", "'millis'")]
    [InlineData("time\n01:00:00\n12:00:00\n23:00:00\n00:30:00\n11:00:00\n", "Add a column 'date'", "over 24 hours")]
    public void ADoubtNamesItsMend(string text, string mend, string cause) =>
        Check.Mentions(string.Join('\n', Reads.Text(text).Warnings), mend, cause);

    [Theory]
    [InlineData("time\n105959\n110000\n", null, TimeUnit.PackedClock, "39599 39600")]
    [InlineData("time\n45353.5\n45354.25\n", null, TimeUnit.ExcelDays, "43200 108000")]
    [InlineData("time\n45353.1437268518\n45354.2481134259\n", null, TimeUnit.Seconds, "45353.1437268518 45354.2481134259")]
    [InlineData("date,time\n2024-03-05,100\n2024-03-06,200\n", "date+time", null, "100 86600")]
    [InlineData("when,at\n2024-03-05,10:00:00\n2024-03-06,11:00:00\n", "when+at", null, "36000 126000")]
    [InlineData("timestamp,ts_recv\n1709632800,1709632801\n", "timestamp", null, "1709632800")]
    public void TheMendSettlesIt(string text, string? column, TimeUnit? unit, string times)
    {
        EventData data = Reads.Text(text, new() { TimeColumn = column, TimeUnit = unit });
        Assert.Equal(times, TimesOf(data));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void ManyRowsShowAPackedClockWithNoDate()
    {
        int[] seconds = [.. Enumerable.Range(0, 40).Select(row => 28_800 + (47 * row))];
        string Table(Func<int, int> write) => "time\n" + string.Join('\n', seconds.Select(write));
        static int Pack(int time) => (time / 3600 * 10_000) + (time / 60 % 60 * 100) + (time % 60);
        Assert.Equal(string.Join(' ', seconds), TimesOf(Reads.Text(Table(Pack))));
        Assert.Equal(string.Join(' ', seconds), TimesOf(Reads.Text(Table(time => time))));
    }

    [Fact]
    public void ADayThatIsSortedByTypePassesNoMidnight() =>
        Assert.Equal(
            "1800 b, 3600 a, 39600 b, 43200 a, 82800 a",
            Reads.Text("time,type\n01:00,a\n12:00,a\n23:00,a\n00:30,b\n11:00,b\n").Events()
        );

    [Fact]
    public void MarketFilesShareTheClock()
    {
        const string Trades = "date,time_m,time_m_nano,price,size,side\n2024-01-02,34203.000001,900,10,1,B\n2024-01-02,34204,0,10,1,B\n";
        Assert.Equal(
            "34203.0000019 buy, 34204 buy | 34200 sell, 34201 sell",
            Reads.Text(Trades + "2024-01-03,34200,0,10,1,S\n2024-01-03,34201,0,10,1,S\n").Events()
        );
        Check.Mentions(Reads.Text("time,price,size,side\n36000090,10,1,B\n36099450,10,1,S\n").Warnings[0], "--time-unit");
    }

    [Theory]
    [InlineData("year,month,day,time\n2024,2,28,10:00\n2024,2,30,10:00\n", "'2024 2 30' in columns 'year', 'month', 'day' is no date")]
    [InlineData("date,hour,minute\n2024-03-05,9,30\n2024-03-05,9,75\n", "has no time of day")]
    [InlineData("date,time\n20240305,093000\n20240305,noon\n", "no time of day as hhmmss")]
    [InlineData("time,episode\n1700000000123,1\n1700000000124700000000100,2\n", "no Unix time in the first row's unit")]
    public void ABadPartGetsItsLine(string text, string cause) => Check.Refuses(() => Reads.Text(text), "line 3", cause);

    [Fact]
    public void AWrittenTableDoesNotGetItsPartsTwice()
    {
        using var scratch = new Scratch();
        EventData data = Reads.Text("date,time,millis\n2024-03-05,23:00:00,0\n2024-03-06,01:00:00,500\n2024-03-08,00:10:00,7\n");
        EventTable.Write(scratch["t.csv"], data.Episodes, progress: null, Check.Token);
        EventData again = Reads.Paths(null, scratch["t.csv"]);
        Assert.Equal(("82800 90000.5 259800.007", 0), (TimesOf(again), again.Warnings.Count));
    }

    private static string TimesOf(EventData data) =>
        data.Events().Replace(" event,", "", StringComparison.Ordinal).Replace(" event", "", StringComparison.Ordinal);
}
