using System.Text.Json;
using Hawkline.Data;
using Hawkline.Numerics;
using Hawkline.Reports.Drawing;
using Hawkline.Reports.Output;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports;

/// <summary>
/// A result as text, JSON, tables and a page with figures: all that the <c>hawkline</c> command shows of it. Each form is worked out only
/// when it is asked for. Get one from a result's <c>Summary()</c>.
/// </summary>
public sealed class Summary
{
    private readonly Action<Utf8JsonWriter> _members;
    private readonly Lazy<Page> _text;
    private string[] _inputWarnings = [];

    /// <param name="members">Writes the JSON's members, which the notes and warnings follow.</param>
    /// <param name="text">Makes the text.</param>
    internal Summary(Action<Utf8JsonWriter> members, Func<Page> text) => (_members, _text) = (members, new(text));

    /// <summary>What was assumed or left out, in reading the data and in the work.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>What a reader must know before trusting the figures. The text leaves them out, so show them beside it.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>The lines at the head of the text. One with an empty name continues the one before it.</summary>
    public IReadOnlyList<(string Name, string Value)> Facts => _text.Value.Facts;

    /// <summary>The tables of the text, in its order.</summary>
    public IReadOnlyList<SummaryTable> Tables =>
        [.. _text.Value.Parts.Select(part => part.Table).OfType<TextTable>().Select(table => new SummaryTable(table))];

    /// <summary>Set where the JSON has a format of its own.</summary>
    internal Func<string>? Document { get; init; }

    /// <summary>Null where there are no figures, and the page has only what the text has.</summary>
    internal Func<Execution, IProgress<WorkProgress>?, Report>? Report { get; init; }

    /// <summary>The title of such a page.</summary>
    internal string Title { get; init; } = "Summary";

    /// <summary>The presets, the words of a spec, and the kinds of kernel.</summary>
    public static Summary OfPresets() => new(PresetOutput.Write, PresetOutput.Text) { Title = "Models" };

    /// <summary>The stocks of <see cref="Instruments.List"/>, with their numbers of messages.</summary>
    public static Summary OfInstruments(IReadOnlyDictionary<string, long> messages) => OfCounts("messages", "messages>", messages);

    /// <summary>The stocks of <see cref="Instruments.WriteTables"/>, with their numbers of events.</summary>
    public static Summary OfInstrumentTables(IReadOnlyDictionary<string, EventData> tables) =>
        OfCounts("tables", "events written>", tables.ToDictionary(table => table.Key, table => TypeCounts.Of(table.Value.Episodes).Total));

    /// <summary>The same summary with these notes and warnings, which end its JSON, in place of its own.</summary>
    public Summary WithMessages(IEnumerable<string> notes, IEnumerable<string> warnings)
    {
        var copy = (Summary)MemberwiseClone();
        (copy.Notes, copy.Warnings) = ([.. notes], [.. warnings]);
        return copy;
    }

    /// <summary>The same summary with warnings about the reading of its input, which its page shows too.</summary>
    public Summary WithInputWarnings(IReadOnlyList<string> warnings)
    {
        Summary copy = WithMessages(Notes, [.. warnings.Except(Warnings), .. Warnings]);
        copy._inputWarnings = [.. _inputWarnings, .. warnings];
        return copy;
    }

    /// <summary>Plain text in aligned columns.</summary>
    public override string ToString() => _text.Value.ToString();

    /// <summary>The document of <c>--json</c>. A fit's is its model file.</summary>
    public string ToJson() =>
        Document?.Invoke()
        ?? JsonWriting.Document(json =>
        {
            _members(json);
            json.WriteList("notes", Notes);
            json.WriteList("warnings", Warnings);
        });

    /// <summary>The findings and figures, as one page that works offline. A fit's or a score's reads the episodes again.</summary>
    /// <param name="threads">The most threads to use; null for all cores. The page does not depend on it.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public string ToHtml(int? threads = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        Report report = MakeReport(Execution.With(threads, cancellationToken), progress);
        return HtmlPage.Of(report, DrawnFigure.All(report.Figures, cancellationToken), cancellationToken);
    }

    /// <summary>Writes the page, its figures, or both. Each file is written whole or not at all.</summary>
    /// <param name="page">The page's path, or null for none.</param>
    /// <param name="plots">A folder for each figure as SVG, with its numbers as CSV. Null for none.</param>
    /// <param name="keep">Files that no plot may overwrite, such as the inputs.</param>
    /// <param name="threads">The most threads to use; null for all cores. The files do not depend on it.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">A path cannot take a file, or a plot would overwrite one that is to be kept.</exception>
    public void SaveReport(
        string? page,
        string? plots = null,
        IEnumerable<string>? keep = null,
        int? threads = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        if (page is null && plots is null)
        {
            throw new ArgumentException("Give a page, a folder for the plots, or both.", nameof(page));
        }

        new ReportFiles(page, plots, keep ?? [], cancellationToken).Save(MakeReport(Execution.With(threads, cancellationToken), progress));
    }

    private static Summary OfCounts(string key, string heading, IReadOnlyDictionary<string, long> counts) =>
        new(
            json => json.WriteNumbers(key, counts.Select(count => KeyValuePair.Create(count.Key, (double)count.Value))),
            () =>
                new Page([]).Tables(
                    new TextTable("Stocks", ["symbol", heading], counts.Select(count => new[] { count.Key, Words.Count(count.Value) }))
                )
        )
        {
            Title = "Stocks",
        };

    private Report MakeReport(Execution execution, IProgress<WorkProgress>? progress)
    {
        if (Report is not null)
        {
            Report made = Report(execution, progress);
            made.Warn([.. _inputWarnings.Except(made.Warnings)]);
            return made;
        }

        var report = new Report(Title);
        report.Warn(Warnings);
        report.AddFacts(Facts);
        report.Note(Notes);
        _text.Value.CopyTo(report);
        return report;
    }
}
