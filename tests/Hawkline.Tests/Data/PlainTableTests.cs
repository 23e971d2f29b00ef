using System.Globalization;
using System.Text;
using Hawkline.Data;
using Hawkline.Data.Output;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Tests.Support;
using Hawkline.Text;

namespace Hawkline.Tests.Data;

/// <summary>The quick ways of reading and writing tables, beside the framework's parser and formatter, and beside Sep.</summary>
public sealed class PlainTableTests
{
    private static readonly string[] OddCells =
    [
        "", " ", " buy", "sell ", "'=x", "''=x", "=x", "1e-05", "1.234", "-0", "-.5", "5.", "007", "12345678901234567", "NA", "é",
        "e\u0301", "Total", "# note", "time", "a label of some length", "1 234", "\"a,b\"", "\"1,5\"", "a\"b", "a\rb", "a\nb",
        "a,b", "\0", "END",
    ];

    [Fact]
    public void NumbersReadAsTheNearestDouble()
    {
        var random = new Random(1);
        string Some(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => (char)('0' + random.Next(10))));
        string[] ties = ["9007199254740993", "4503599627370496.5", "4503599627370497.5", "2251799813685248.25", "2251799813685248.75"];
        string Number(int whole) => $"{Some(whole)}.{Some(1 + random.Next(18 - whole))}";
        foreach (string text in ties.Concat(Enumerable.Range(0, 100_000).Select(trial => Number(trial % 11))))
        {
            Assert.True(PlainNumber.TryParse(text, out PlainNumber number) & number.TryToDouble(0, 0, out double value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Theory]
    [InlineData("1700000000.123456789", 0, 1_700_000_000, 0.123456789)]
    [InlineData("1700000001123456789", 9, 1_700_000_000, 1.123456789)]
    [InlineData("34200500.25", 3, 34_200, 0.50025)]
    [InlineData("-2.5", 0, 0, -2.5)]
    [InlineData("-2.5", 0, 1000, null)]
    [InlineData("999.5", 0, 1000, null)]
    [InlineData("12.12345678901234567", 0, 0, null)]
    [InlineData("1.2345678x0", 0, 0, null)]
    [InlineData("1.2.3", 0, 0, null)]
    [InlineData("-.", 0, 0, null)]
    public void TheUnitAndTheOriginComeOffExactly(string text, int places, long origin, double? expected) =>
        Assert.Equal(
            expected,
            PlainNumber.TryParse(text, out PlainNumber number) && number.TryToDouble(places, origin, out double value) ? value : null
        );

    [Fact]
    public void NumbersAreWrittenAsTheFrameworkWritesThem()
    {
        (var random, byte[] bytes, int quick) = (new Random(2), new byte[ShortestDigits.MostBytes], 0);
        for (int trial = 0; trial < 200_000; trial++)
        {
            double size = Math.Pow(10, (17.5 * random.NextDouble()) - 2.3);
            double value = (trial % 4) switch
            {
                0 => Math.Round(size, random.Next(10)),
                1 => Math.BitIncrement(Math.Round(size, 1)),
                2 when trial < 1000 => trial % 8 == 2 ? Math.ScaleB(1, Math.ILogB(size)) : Math.Pow(10, Math.Round(Math.Log10(size))),
                _ => size,
            };
            if (ShortestDigits.Write(0, value, bytes, 0) is >= 0 and int end)
            {
                Assert.Equal(Words.Exact(value), Encoding.ASCII.GetString(bytes, 0, end));
                quick++;
            }
        }

        Assert.InRange(quick, 180_000, 200_000);
    }

    /// <summary>A quote in the header sends a whole file through Sep, a row at a time.</summary>
    [Fact]
    public void PlainLinesGiveWhatSepGivesWhateverIsInThem()
    {
        using var scratch = new Scratch();
        (var random, int read) = (new Random(3), 0);
        for (int trial = 0; trial < 240; trial++)
        {
            string[] names = ["time", .. ((string[])["type", "state", "x", "episode"]).Where(_ => random.Next(4) > 0)];
            random.Shuffle(names.AsSpan(0, trial % 3 == 0 ? names.Length : 1));
            (char separator, string end) = (",,;\t"[random.Next(4)], random.Next(3) == 0 ? "\r\n" : "\n");
            string rows = Rows(random, names, trial % 8 == 0 ? 4000 : 60, separator, end);
            string Outcome(string quote)
            {
                File.WriteAllText(scratch["t.csv"], string.Join(separator, [quote + names[0] + quote, .. names[1..]]) + rows);
                try
                {
                    EventData data = Reads.Paths(null, scratch["t.csv"]);
                    read++;
                    return string.Join('\n', [.. data.Table(), .. data.Notes, data.Skipped(), .. data.Episodes.SelectMany(Places)]);
                }
                catch (InputException fault)
                {
                    return fault.Message;
                }
            }

            Assert.Equal(Outcome("\""), Outcome(""));
        }

        Assert.InRange(read, 200, 440);
    }

    [Fact]
    public void ALongTableReadsBackBitForBit()
    {
        using var scratch = new Scratch();
        var random = new Random(4);
        double[] times = [.. Enumerable.Range(0, 20_000).Select(_ => Math.Pow(10, (18 * random.NextDouble()) - 12)).Order()],
            values = Array.ConvertAll(times, time => (random.NextDouble() - 0.5) * time);
        string[] labels = ["buy", "", "=sum", "a,b", new string('é', 40)],
            types = Array.ConvertAll(times, _ => labels[random.Next(labels.Length)]);
        var series = EventSeries.Create(times, types, [Column.OfNumbers("episode", values)]);
        EventTable.Write(scratch["t.csv"], [series], progress: null, Check.Token);

        EventSeries back = Assert.Single(Reads.Paths(null, scratch["t.csv"]).Episodes);
        Assert.Equal(times, back.Times.ToArray());
        Assert.Equal(types, Enumerable.Range(0, back.Rows).Select(row => back.TypeAt(row) ?? ""));
        Assert.Equal(values, Enumerable.Range(0, back.Rows).Select(back.GetColumn("original_episode").NumberAt));
    }

    private static IEnumerable<string> Places(EventSeries series) =>
        series.Columns.Where(column => column.Length > 0).Select(column => column.Locate("", column.Length - 1).Text);

    private static string Rows(Random random, string[] names, int count, char separator, string end)
    {
        (var text, double time) = (new StringBuilder(), random.Next(2) * 34_200);
        for (int row = 0; row < count; row++)
        {
            text.Append(end).Append(random.Next(2 * count) == 0 ? "\n" : "");
            time += random.NextDouble() - (random.Next(2 * count) == 0 ? 1 : 0);
            string Cell(string name) =>
                name switch
                {
                    _ when random.Next(name == "time" ? 4 * count : count) == 0 => OddCells[random.Next(OddCells.Length)],
                    "time" => Words.Exact(time),
                    "x" => Words.Exact(Math.Round(random.NextDouble() - 0.5, random.Next(3, 16))),
                    "episode" => Words.Exact(row / 25 % 3),
                    _ => ((string[])["buy", "sell", "", "T+", "2"])[random.Next(5)],
                };
            text.AppendJoin(separator, names.Select(Cell));
        }

        return text.Append(random.Next(2) == 0 ? end : "").ToString();
    }
}
