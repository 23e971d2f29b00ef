using System.Globalization;
using System.Text;
using CsCheck;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Tests.Support;
using Check = Hawkline.Tests.Support.Check;

namespace Hawkline.Tests.Data;

/// <summary>One series, saved in the ways that people save it.</summary>
public sealed class TableFormTests
{
    private static readonly DateTime Day = new(2024, 3, 14, 0, 0, 0, DateTimeKind.Utc);

    private static readonly string[] Labels = ["buy", "P+", "2+", "-1", "vente à découvert", "a,b;c"];

    /// <summary>Each writes nanoseconds after the midnight of <see cref="Day"/>. A tilde stands for the decimal mark.</summary>
    private static readonly Func<long, string>[] Clocks =
    [
        time => Point(time, 9),
        time => Stamp(time, "HH:mm:ss"),
        time => Stamp(time, "yyyy-MM-ddTHH:mm:ss") + "Z",
        time => Stamp(time, "yyyy-MM-dd HH:mm:ss") + "-05:00",
        time => Stamp(time, "yyyy/MM/dd H:mm:ss"),
        time => Stamp(time, "dd/MM/yyyy HH:mm:ss"),
        time => Stamp(time, "dd.MM.yy HH:mm:ss"),
        time => Stamp(time, "M/d/yyyy h:mm:ss") + (time < 43_200_000_000_000 ? " AM" : " PM"),
        time => Stamp(time, "ddd, d MMM yyyy HH:mm:ss") + " GMT",
        time => Stamp(time, "MMMM d, yyyy HH:mm:ss"),
        time => Stamp(time, "yyyyMMdd-HH:mm:ss"),
        time => Point(DbnBytes.Midnight + time, 9),
        time => Point(DbnBytes.Midnight + time, 6),
        time => Point(DbnBytes.Midnight + time, 3),
        time => Point(DbnBytes.Midnight + time, 0),
    ];

    [Fact]
    public void EveryFormGivesTheSameEvents() =>
        Gen.Select(
                Gen.Select(Gen.Long[1, 900_000_000_000], Properties.Among(Labels), Gen.Long[-300_000_000, 300_000_000]).Array[3, 40],
                Properties.Among(Clocks),
                Properties.Among(',', ';', '\t', '|', ' '),
                Properties.Among("time", "Time", "TIMESTAMP", "DateTime", "event_time", "ts"),
                Properties.Among(
                    new UTF8Encoding(false),
                    Encoding.UTF8,
                    Encoding.Unicode,
                    Encoding.BigEndianUnicode,
                    Encoding.UTF32,
                    Encoding.Latin1
                ),
                Properties.Among("\n", "\r\n", "\r"),
                Properties.Among("", "", "", "gz", "zst", "zip"),
                Gen.Bool.Array[9]
            )
            .Seeded(600, form =>
            {
                var (steps, clock, separator, name, encoding, lineEnd, packing, has) = form;
                long now = 30_000_000_000_000;
                (long Time, string Type, decimal X)[] rows = [.. steps.Select(step => (now += step.Item1, step.Item2, step.Item3 / 100m))];
                string text = string.Join(lineEnd, Lines(rows, clock, separator, name, has)) + (has[8] ? lineEnd : "");
                byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(text)];

                EventSeries series = Reads
                    .Bytes(packing == "" ? bytes : Reads.Pack(packing, ("t.csv", bytes)), name: text)
                    .Episodes.Single();
                Assert.Equal(
                    rows.Select(row => (row.Time / 1e9m, row.Type, (double)row.X)),
                    Enumerable
                        .Range(0, series.Rows)
                        .Select(row => (series.Clock(series.Times[row]) % 86_400, series.TypeAt(row), series.GetColumn("x").NumberAt(row)))
                );
            });

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.parquet")]
    public void AWrittenTableReadsBackToTheNanosecond(string file) =>
        Gen.Select(
                Properties.Among(0m, 34_200m, 1_710_374_400m),
                Gen.Select(
                    Gen.Long[1, 5_000_000_000],
                    Properties.Among([.. Labels, "=1+1", "@x", "1,5", "1,234", "−2", "'", "(3)"]),
                    Gen.Double[-1e9, 1e9]
                ).Array[1, 30]
            )
            .Seeded(15, (form) =>
            {
                using var scratch = new Scratch();
                (decimal origin, (long Gap, string Label, double X)[] rows) = form;
                long now = 0;
                string[] labels = [.. rows.Select(row => row.Label)];
                EventSeries near = EventSeries.Create(
                    rows.Select(row => (now += row.Gap) / 1e9),
                    labels,
                    [Column.OfLabels("state", labels), Column.OfNumbers("x", rows.Select(row => row.X))]
                );
                var series = new EventSeries(
                    "far",
                    origin,
                    near.Times.ToArray(),
                    near.Codes.ToArray(),
                    near.Types,
                    near.Columns,
                    window: null
                );
                EventTable.Write(scratch[file], [series], progress: null, Check.Token);
                EventData read = Reads.Paths(null, scratch[file]);
                Assert.Equal(read.With([series]).Table(), read.Table());
            });

    [Theory]
    [InlineData("time,type\n01/02/2024 00:00,a\n13/02/2024 00:00,a\n", null, "0 a, 1036800 a")]
    [InlineData("time,type\n01/02/2024 00:00,a\n01/13/2024 00:00,a\n", null, "0 a, 950400 a")]
    [InlineData("time,type\n01/02/2024 00:00,a\n02/02/2024 00:00,a\n", DateOrder.MonthFirst, "0 a, 2678400 a")]
    [InlineData("time,type\n24/02/01,a\n24/02/02,a\n", DateOrder.YearFirst, "0 a, 86400 a")]
    [InlineData("Date,Time,type\n2024-03-14,23:59:59,a\n2024-03-15,00:00:01,a\n", null, "86399 a, 86401 a")]
    [InlineData("date,type\n20240229,a\n20240301,a\n", null, "0 a, 86400 a")]
    [InlineData("2024-03-14 00:00:01\n2024-03-14 00:00:02,5\n", null, "1 event, 2.5 event")]
    [InlineData("Arrivals\n0,5\n1,25\n", null, "0.5 event, 1.25 event")]
    [InlineData("0.5,a\n1,b\n", null, "0.5 a, 1 b")]
    [InlineData(",type\n2024-03-14 00:00:01,a\n", null, "1 a")]
    [InlineData("\"time\" \"type\"\n\"1\" 0.5 \"a\"\n\"2\" 7 \"b\"\n", null, "0.5 a, 7 b")]
    [InlineData("time_ms,event type\n500,a\n", null, "0.5 a")]
    [InlineData("sep=;\ntime;type\n[ms];\n1 500;a\nTotal;1\n", null, "1.5 a")]
    [InlineData("id,time,type\n1,5,a\n2,6,b\nTotal,11,\n", null, "5 a, 6 b")]
    [InlineData("time,type\n−1,a\n\"1,200.5\",a\n", null, "-1 a, 1200.5 a")]
    [InlineData("time,type\n1,é\n2,e\u0301\n", null, "1 é, 2 é")]
    [InlineData("time,episode\n2024-03-14 00:00:01,1\n2025-03-14 00:00:00.000000002,2\n", null, "1 event | 0.000000002 event")]
    public void ASpellingIsRead(string text, DateOrder? order, string events) =>
        Assert.Equal(events, Reads.Text(text, new() { DateOrder = order }).Events());

    [Theory]
    [InlineData("time\n01/02/2024 09:30\n02/02/2024 09:30\n", "line 2", "--date-order")]
    [InlineData("time\n13/02/2024\n02/14/2024\n", "line 3", "--date-order")]
    [InlineData("time,x\n\"1,234\",1\n", "line 2", "--decimal")]
    [InlineData("0,5\n1,25\n", "line 1", "--decimal comma")]
    [InlineData("time\n2024-03-14T09:30Z\n2024-03-14T09:31\n", "line 3", "--time-zone")]
    [InlineData("time\n2024-02-29\n2024-02-30\n", "line 3", "the date is '2024-02-30'")]
    public void WhatIsAmbiguousNamesItsOption(string text, string line, string option) =>
        Check.Refuses(() => Reads.Text(text), line, option);

    /// <summary>DuckDB wrote the file: a timestamp in nanoseconds, nulls, a decimal, a date and a list.</summary>
    [Fact]
    public void AnotherProgramsParquetKeepsItsNanoseconds()
    {
        EventData data = Reads.Paths(null, Places.Fixture("nanoseconds.parquet"));
        Assert.Equal(["34200.000000001,a,1.5,,True,2024-03-14,3", "34200.000000003,,-2.25,4.5,False,2024-03-15,"], data.Table());
        data.Noted("were left out: l.");
        Check.Refuses(() => Reads.Bytes(File.ReadAllBytes(Places.Fixture("nanoseconds.parquet"))[..300]), "damaged or cut off");
    }

    [Fact]
    public void TheOptionsSettleIt()
    {
        Assert.Equal("1234 event", Reads.Text("time,x\n\"1,234\",1\n", new() { DecimalMark = DecimalMark.Point }).Events());
        Assert.Equal("0.5 event, 1.25 event", Reads.Text("0,5\n1,25\n", new() { DecimalMark = DecimalMark.Comma }).Events());
        byte[] legacy = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("time,type\n1,покупка\n");
        Reads.Bytes(legacy).Noted("--encoding");
        Assert.Equal("1 покупка", Reads.Bytes(legacy, new() { Encoding = "cp1251" }).Events());
        Reads.Text("Arrivals\nof buys\n1\n2\n").Noted("'Arrivals' on line 1, 'of buys' on line 2");
    }

    [Fact]
    public void LagsAreRealTimeWhereTheClocksChange()
    {
        var options = new ReadOptions { TimeZone = "Europe/Berlin" };
        string[] autumn = ["2024-10-27 01:50", "2024-10-27 02:50", "2024-10-27 02:10", "2024-10-27 03:10", "2024-10-27 03:20"];
        foreach (IEnumerable<string> rows in new[] { autumn, Enumerable.Reverse(autumn) })
        {
            Assert.Equal(
                "6600 event, 10200 event, 11400 event, 15000 event, 15600 event",
                Reads.Text(string.Join('\n', rows), options).Events()
            );
        }

        Assert.Equal("7140 event, 7200 event", Reads.Text("2024-03-31 01:59\n2024-03-31 03:00\n", options).Events());
        Check.Refuses(() => Reads.Text("2024-03-31 02:30\n", options), "does not exist in Europe/Berlin");
        Check.Refuses(() => Reads.Text("1\n", new() { TimeZone = "Mars/Olympus" }), "--time-zone is 'Mars/Olympus'");
    }

    [Fact]
    public void UnixTimesTakeAWindowOnEitherClock()
    {
        const string Table = "timestamp\n1710408600000\n1710408660000\n1710408720000\n";
        Assert.Equal("[1710408630, 1710408720]", Reads.Text(Table, new() { From = 1_710_408_630 }).Episodes[0].Window.ToString());
        Assert.Equal("[34230, 34320]", Reads.Text(Table, new() { From = 34_230 }).Episodes[0].Window.ToString());
        Reads.Text(Table).Noted("Unix time in milliseconds");
    }

    [Fact]
    public void AModelsColumnAndUnitApplyOnlyToATableThatHasThatColumn()
    {
        var given = new ReadOptions { TimeColumn = "at", TimeUnit = TimeUnit.Milliseconds };
        var saved = new ReadOptions { Settings = Reads.Text("at\n1\n", given).Settings };
        Assert.Equal("ms", saved.Settings.Choices["timeUnit"]);
        Check.Refuses(() => Reads.Text("at\n1\n", given with { TimeUnit = (TimeUnit)9 }), "--time-unit is '9'");
        Assert.Equal(("0.5 event", "500 event"), (Reads.Text("x,at\n1,500\n", saved).Events(), Reads.Text("time\n500\n", saved).Events()));
    }

    [Fact]
    public void ModelFilesAndTablesDoNotDependOnHowTheyWereSavedNorOnTheLocale()
    {
        using var scratch = new Scratch();
        string original = File.ReadAllText(Places.Fixture("score/exp-factor/model.json")),
            events = Places.Fixture("score/exp-factor/events.csv");
        string Score() => Run.Hawkline("score", scratch["m.json"], events, "--json").Output;
        scratch.Write("m.json", original);
        string expected = Score();
        Check.Mentions(expected, "logLikelihood");
        File.WriteAllText(
            scratch["m.json"],
            $"```json\r// Mine\r{original.ReplaceLineEndings("\r").Replace("\"weight\"", "\"Weight\"", StringComparison.Ordinal)}```",
            Encoding.Unicode
        );
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (
            ",",
            ".",
            "−"
        );
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
        try
        {
            Assert.Equal(expected, Score());
            Assert.Equal(HawkesModel.FromJson(original).ToJson(), HawkesModel.Load(scratch["m.json"]).ToJson());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    /// <summary>
    /// The switches are a decimal comma, an index, quotes, grouped thousands, two rows swapped, newest first, empty rows, and titles.
    /// </summary>
    private static List<string> Lines(
        (long Time, string Type, decimal X)[] rows,
        Func<long, string> clock,
        char separator,
        string name,
        bool[] has
    )
    {
        char mark = has[0] ? ',' : '.';
        string Line(string index, params string[] cells) =>
            string.Join(
                separator,
                (has[1] && separator != ' ' ? cells.Prepend(index) : cells).Select(cell =>
                    has[2] || cell.Contains(separator) || cell.Contains(';') ? $"\"{cell}\"" : cell
                )
            );
        string Number(decimal x) =>
            x.ToString(has[3] ? "N2" : "F2", CultureInfo.InvariantCulture)
                .Replace('.', '~')
                .Replace(',', has[0] ? '.' : ',')
                .Replace('~', mark);
        List<string> lines =
        [
            .. rows.Select((row, index) => Line(Point(index, 0), clock(row.Time).Replace('~', mark), row.Type, Number(row.X))),
        ];
        (lines[0], lines[1]) = has[4] ? (lines[1], lines[0]) : (lines[0], lines[1]);
        lines = has[5] ? [.. Enumerable.Reverse(lines)] : lines;
        lines.InsertRange(2, has[6] ? ["", new string(separator, 2)] : []);
        lines.InsertRange(
            0,
            [.. has[7] ? ["Order flow", "Exported 2024-03-15", ""] : Array.Empty<string>(), Line("", name, has[0] ? "Type" : "type", "x")]
        );
        return lines;
    }

    private static string Point(long value, int decimals) =>
        (value / (decimal)Math.Pow(10, decimals)).ToString(CultureInfo.InvariantCulture).Replace('.', '~');

    private static string Stamp(long time, string format) =>
        Day.AddSeconds(time / 1_000_000_000).ToString(format, CultureInfo.InvariantCulture)
        + FormattableString.Invariant($"~{time % 1_000_000_000:D9}");
}
