using System.Runtime.CompilerServices;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>JSON Lines as a header and rows of text. Any line may bring a new key, so a first pass finds the header.</summary>
internal sealed class JsonRows : RowReader
{
    private const int SampleRows = 60;

    /// <summary>The first pass of each source, which is made once however often the source is opened.</summary>
    private static readonly ConditionalWeakTable<Source, Outline> Outlines = [];

    private readonly Outline _outline;
    private readonly JsonLines _lines;
    private bool _isStarted;

    private JsonRows(Source source, Reading reading)
        : base(source.Name)
    {
        _outline = OutlineOf(source, reading);
        (_lines, Count) = (new JsonLines(source, reading, _outline.Names), _outline.Names.Length);
        LeftOutColumns.Note(Path, _outline.Lists, reading);
    }

    public override Sample Sample => _outline.Sample;

    public override ReadOnlySpan<char> this[int index] =>
        Line > 0 ? _lines[index]
        : index < Count ? _outline.Names[index]
        : default;

    public static RowReader Open(Source source, Reading reading) => new JsonRows(source, reading);

    public override bool MoveNext()
    {
        if (!_isStarted)
        {
            _isStarted = true;
            return Count > 0;
        }

        bool more = _lines.MoveNext();
        (Line, EmptyLines) = (_lines.Line, EmptyLines + _lines.Passed);
        return more;
    }

    public override void Dispose() => _lines.Dispose();

    private static Outline OutlineOf(Source source, Reading reading) => Outlines.GetValue(source, _ => Scan(source, reading.Quiet()));

    private static Outline Scan(Source source, Reading reading)
    {
        using var lines = new JsonLines(source, reading, knownNames: []);
        List<string[]> rows = [];
        while (lines.MoveNext())
        {
            if (rows.Count < SampleRows)
            {
                rows.Add([.. Enumerable.Range(0, lines.Names.Count).Select(column => lines[column].ToString())]);
            }
        }

        string[] names = [.. lines.Names],
            lists = [.. lines.Lists];
        bool hasTime = ColumnNames.FindTime(names, reading) >= 0;
        if (!hasTime && ColumnNames.FindTime(lists, reading) is >= 0 and int list)
        {
            throw InputException.At(source.Name, $"the key {Words.Quote(lists[list])} holds a list of times. {Signatures.JsonMend}");
        }

        if (!hasTime && rows.Count == 1 && (lists.Length > 0 || Array.Exists(names, name => name.Contains('.', StringComparison.Ordinal))))
        {
            throw InputException.At(source.Name, $"this is one JSON document, and not JSON Lines. {Signatures.JsonMend}");
        }

        rows = rows.ConvertAll<string[]>(row => [.. row, .. Enumerable.Repeat("", names.Length - row.Length)]);
        return new Outline(names, lists, new Sample(',', names.Length > 0 ? [names, .. rows] : []));
    }

    private sealed record Outline(string[] Names, string[] Lists, Sample Sample);
}
