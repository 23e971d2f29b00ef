using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Declustering;
using Hawkline.Empirical;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Prices;
using Hawkline.Reports;
using Hawkline.Selection;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

/// <summary>What a caller gets from the public calls, set beside what the commands print.</summary>
public sealed class PublicResultTests : IDisposable
{
    private static readonly HawkesModel Model = Make.Simple(1, 0.5, 4);
    private static readonly EventSeries[] Episodes = [Make.Path(Model, 400)];
    private static readonly ModelSpec[] Specs = [ModelSpec.Parse("poisson"), ModelSpec.Parse("std-1")];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Lines =>
        [
            "describe DATA",
            "fit DATA",
            "score MODEL DATA --measures",
            "compare DATA --model poisson std-1 --test-from 300",
            "branching DATA",
            "forecast MODEL DATA --horizon 2 --paths 200",
            "impact MODEL --paths 500",
            "decluster MODEL DATA --paths 3",
            "simulate MODEL --to 50 --out OUT",
            "models",
        ];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Lines))]
    [InlineData("events DATA")]
    public void ASummaryIsWhatItsCommandPrints(string line)
    {
        EventTable.Write(_scratch["DATA"], Episodes, Check.Token);
        Model.Save(_scratch["MODEL"]);
        string[] words = [.. line.Split(' ').Select(word => word is "DATA" or "MODEL" or "OUT" ? _scratch[word] : word)];
        EventData data = EventReader.Read(_scratch["DATA"], cancellationToken: Check.Token);

        Summary summary = Summarise(words[0], data.Episodes, data);

        Assert.Equal(Run.Hawkline(words).Output, summary.ToString());
        Assert.Equal(Run.Hawkline([.. words, "--json"]).Output, summary.ToJson());
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void ASeriesMadeInMemoryHasEveryForm(string line)
    {
        Summary summary = Summarise(line.Split(' ')[0], Episodes, data: null);

        Assert.NotEmpty(JsonNode.Parse(summary.ToJson()).AsObject());
        Assert.NotEmpty(summary.Tables);
        Assert.All(summary.Tables, table =>
        {
            Check.Mentions(summary.ToString(), [table.Title, .. table.Headings, .. table.Rows.SelectMany(row => row)]);
            Assert.All(table.Rows, row => Assert.Equal(table.Headings.Count, row.Count));
        });
        summary.SaveReport(_scratch["page.html"], cancellationToken: Check.Token);
        Assert.Equal(File.ReadAllText(_scratch["page.html"]), summary.ToHtml(threads: 1, cancellationToken: Check.Token));
    }

    [Theory]
    [InlineData(FitMethod.Ls, "ls", 0)]
    [InlineData(FitMethod.Alternating, "mle", 1)]
    public void AComparisonUsesItsMethodOrSaysWhyNot(FitMethod method, string used, int notes)
    {
        Ranking ranking = ModelSelection.Compare(Specs, Episodes, new() { Fit = new() { Method = method } }, null, Check.Token);

        Assert.Equal([used, used], ranking.Models.Select(model => model.Fit.Method));
        Assert.Equal(notes, ranking.Summary().Notes.Count);
        Assert.Throws<ArgumentException>(() => ranking.RobustZAgainstBest(ranking.Best));
    }

    [Fact]
    public void AnOptionOutOfRangeIsRefusedByName()
    {
        (string Name, Func<object> Call)[] calls =
        [
            ("Bootstrap", () => new FitOptions { Bootstrap = -1 }),
            ("Bootstrap", () => new FitOptions { Bootstrap = 19 }),
            ("Iterations", () => new AlternatingOptions { Iterations = -1 }),
            ("Tolerance", () => new AlternatingOptions { Tolerance = double.NaN }),
            ("MaxCoefficient", () => new AlternatingOptions { MaxSum = CoefficientBound.Paper }),
            ("bound", () => CoefficientBound.Of(double.NaN)),
            ("Bin", () => Description.Of(Episodes, new() { Bin = 0 })),
            ("Bin", () => Assessment.Of(Model, Episodes, new() { Bin = double.NaN })),
            ("Slot", () => BranchingAnalysis.Of(Episodes, new() { Slot = -1 })),
            ("TestLast", () => ModelSelection.Compare(Specs, Episodes, new() { TestFrom = 1, TestLast = 1 })),
            ("start", () => ModelSelection.Compare(Specs, Episodes, new() { Fit = new() { Start = Model } })),
            ("Horizon", () => Forecast.Of(Model, Episodes, new() { Horizon = 0 })),
            ("Paths", () => Forecast.Of(Model, Episodes, new() { Horizon = 1, Paths = 0 })),
            ("Paths", () => PriceImpact.Of(Model, new() { Paths = 1 })),
            ("Threshold", () => DeclusteredEvents.Of(Model, Episodes, new() { Threshold = double.NaN })),
            ("Labels", () => DeclusteredEvents.Of(Model, Episodes, new() { Positive = "yes" })),
            ("rising order", () => EventSeries.OfSpans([2, 1], [0, 0], ["a"])),
            ("code 1", () => EventSeries.OfSpans([1, 2], [0, 1], ["a"])),
            ("one type", () => EventSeries.OfSpans([1, 2], [0], ["a"])),
            ("differ", () => Column.OfCodes("state", [0], ["a", "a"])),
            ("finite", () => Column.OfSpan("size", [double.NaN])),
        ];

        Assert.All(calls, call => Check.Mentions(Assert.ThrowsAny<ArgumentException>(call.Call).Message, call.Name));
    }

    [Fact]
    public void AFitsOwnScoreIsNotWrittenAsResiduals()
    {
        FitResult fit = Estimator.Fit(Specs[1], Episodes, cancellationToken: Check.Token);

        Assert.Throws<ArgumentException>(() => EventTable.WriteResiduals(_scratch["a.csv"], fit.Score, Check.Token));
    }

    [Fact]
    public void ASeriesFromSpansKeepsItsOwnCopyAndItsNanoseconds()
    {
        (double[] times, int[] codes) = ([1e-9, 3e-9, 2], [1, -1, 0]);
        Column[] columns = [Column.OfSpan("size", times), Column.OfCodes("state", codes, ["z", "y"])];

        EventSeries series = EventSeries.OfSpans(times, codes, ["sell", "buy"], columns, origin: 1_700_000_000);
        (times[2], codes[2]) = (9, 1);

        Assert.Equal(new Window(1_700_000_000.000000001m, 1_700_000_002, IncludesEnd: true), series.Window);
        Assert.Equal(["buy", null, "sell"], Enumerable.Range(0, 3).Select(series.TypeAt));
        Assert.Equal(["y", "", "z"], series.Texts("state"));
        Assert.Equal(2, series.GetColumn("size").NumberAt(2));
    }

    private Summary Summarise(string command, IReadOnlyList<EventSeries> episodes, EventData data) =>
        command switch
        {
            "events" => data.Summary(),
            "describe" => Description.Of(episodes).Summary(data),
            "fit" => Estimator.Fit(Specs[1], episodes, new() { Errors = StandardErrors.Automatic }).Summary(data),
            "score" => Assessment.Of(Model, episodes, new() { Measures = true }).Summary(data),
            "compare" => ModelSelection.Compare(Specs, episodes, new() { TestFrom = 300 }).Summary(data),
            "branching" => BranchingAnalysis.Of(episodes).Summary(data),
            "forecast" => Forecast.Of(Model, episodes, new() { Horizon = 2, Paths = 200 }).Summary(),
            "impact" => PriceImpact.Of(Model, new() { Paths = 500 }).Summary(),
            "decluster" => DeclusteredEvents.Of(Model, episodes, new() { Paths = 3 }).Summary(data),
            "simulate" => SimulatedTable.Write(_scratch["OUT"], Model, new() { To = 50 }).Summary(),
            _ => Summary.OfPresets(),
        };
}
