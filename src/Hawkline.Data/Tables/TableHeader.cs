using Hawkline.Data.Delimited;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Which of a table's columns is which.</summary>
internal sealed class TableHeader
{
    /// <summary>Rows with different values in this column are different episodes.</summary>
    public const string EpisodeColumn = "episode";

    private const int MostTitleLines = 20;

    private TableHeader(string[] names, int time, ReadOptions options, DelimitedReader file)
    {
        (Names, Time, Episode) = (names, time, Find(names, EpisodeColumn));
        Type = Find(names, options.TypeColumn ?? "type");
        if (Type < 0 && options.TypeColumn is not null)
        {
            throw file.Fault($"there is no column {Words.Quote(options.TypeColumn)}. Give --type-column one of: {Words.List(names)}.");
        }

        if (names.Where(name => name.Length > 0).CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw file.Fault($"two columns are named {Words.Quote(twice)}. Rename one.");
        }

        Episode = Episode == Type ? -1 : Episode;
        HashSet<string>? wanted = Wanted(options.Columns);
        Values =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(index =>
                    index != Time && index != Type && index != Episode && names[index].Length > 0 && wanted?.Contains(names[index]) != false
                ),
        ];
    }

    public string[] Names { get; }

    public int Time { get; }

    /// <summary>The column of types, or −1.</summary>
    public int Type { get; }

    /// <summary>The column of episodes, or −1.</summary>
    public int Episode { get; }

    /// <summary>The other columns to keep. One with no name, such as a data frame's index, is not among them.</summary>
    public int[] Values { get; }

    /// <summary>Whether the reader stands on the first row of data already, as it does in a bare list of times.</summary>
    public bool IsImplied { get; private init; }

    /// <summary>Reads up to the first line that names the time column.</summary>
    public static TableHeader Read(DelimitedReader file, Reading reading)
    {
        string wanted = reading.Options.TimeColumn ?? "time";
        (string[] Names, int Line) widest = ([], 1);
        for (int titles = 0; titles <= MostTitleLines && file.MoveNext(); titles++)
        {
            string[] names = Array.ConvertAll(file.Cells(), cell => CellText.Read(cell).ToString());
            if (Find(names, wanted) is >= 0 and int time)
            {
                if (titles > 0)
                {
                    reading.Note($"{file.Path}: the header is on line {Words.Count(file.Line)}, and the text above it was passed over.");
                }

                return new TableHeader(names, time, reading.Options, file);
            }

            if (names is [{ } only] && widest.Names.Length <= 1 && reading.Options.TimeColumn is null && Words.TryNumber(only, out _))
            {
                reading.Note($"{file.Path} has one column, which was read as the times.");
                return new TableHeader([wanted], 0, reading.Options, file) { IsImplied = true };
            }

            widest = names.Length > widest.Names.Length ? (names, file.Line) : widest;
        }

        throw InputException.At(
            file.Path,
            widest.Line,
            widest.Names.Length == 0
                ? "the file is empty. Give an event table or a LOBSTER file."
                : $"there is no column {Words.Quote(wanted)}; the line holds "
                    + $"{Words.List(widest.Names.Select(name => Words.Quote(name)), 12)}. "
                    + "Name the column of times with --time-column, or add a header such as time,type."
        );
    }

    private static int Find(string[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and int exact
            ? exact
            : Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Null for all, which is also the answer if one is missing, so that the message about it can list them.</summary>
    private HashSet<string>? Wanted(IReadOnlyList<string>? columns)
    {
        string[] parts = [.. (columns ?? []).SelectMany(column => Find(Names, column) >= 0 ? [column] : column.Split(ProductColumn.Sign))];
        bool Has(string column) =>
            Find(Names, column) >= 0 || (LearntEncoding.SourcesOf(column) is { Length: > 0 } sources && sources.All(Has));
        return columns is null || !parts.All(Has)
            ? null
            : new HashSet<string>(
                [.. parts, .. parts.SelectMany(LearntEncoding.SourcesOf), EventSeries.HaltedColumn],
                StringComparer.OrdinalIgnoreCase
            );
    }
}
