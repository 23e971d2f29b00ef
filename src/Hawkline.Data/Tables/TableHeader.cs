using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Which of a table's columns is which.</summary>
internal sealed class TableHeader
{
    private TableHeader(string[] names, int time, Reading reading, RowReader file)
    {
        (Names, Time, Type, Episode) = (names, time, ColumnNames.FindType(names, reading), ColumnNames.FindEpisode(names, reading));
        (string? missing, string option) =
            Type < 0 && reading.Given.TypeColumn is not null ? (reading.Given.TypeColumn, $"{OptionName.TypeColumn}")
            : (Episode < 0 ? reading.Given.EpisodeColumn : null, $"{OptionName.EpisodeColumn}");
        if (missing is not null)
        {
            throw file.Fault($"there is no column {Words.Quote(missing)}. Give {option} one of: {Words.List(names)}.");
        }

        if (names.Where(name => name.Length > 0).CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw file.Fault($"two columns are named {Words.Quote(twice)}. Rename one.");
        }

        if (reading.Given.EpisodeColumn is not null && (Episode == Time || Episode == Type))
        {
            string role = Episode == Time ? "times" : "types";
            throw file.Fault($"column {Words.Quote(names[Episode])} holds the {role}. Give {OptionName.EpisodeColumn} another.");
        }

        (Episode, file.EmptyLines) = (Episode == Type ? -1 : Episode, 0);
        HashSet<string>? wanted = Wanted(reading.Options.Columns);
        Values =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(index =>
                    index != Time && index != Type && index != Episode && !IsIndex(names[index]) && wanted?.Contains(names[index]) != false
                ),
        ];
    }

    public string[] Names { get; }

    public int Time { get; }

    /// <summary>The column of types, or −1.</summary>
    public int Type { get; }

    /// <summary>The column of episodes, or −1.</summary>
    public int Episode { get; }

    /// <summary>The other columns to keep. A data frame's index is not among them.</summary>
    public int[] Values { get; }

    /// <summary>Whether the reader stands on the first row after the header, which it does unless there is none.</summary>
    public bool HasRows { get; private init; }

    /// <summary>Reads up to the first line that names the time column, and on to the row after it.</summary>
    public static TableHeader Read(RowReader file, Reading reading)
    {
        List<(string[] Names, int Line)> above = [];
        while (above.Count <= Sample.MostTitleLines && file.MoveNext())
        {
            string[] names = [.. Enumerable.Range(0, file.Count).Select(index => file.Label(index).ToString())];
            if (IsHeader(names, file.Sample.Rows.ElementAtOrDefault(above.Count + 1), reading))
            {
                if (above.Count > 0)
                {
                    reading.Note($"{file.Path}: the header is on line {Words.Count(file.Line)}, and the text above it was passed over.");
                }

                return Named(names, file, file.Sample.Rows.Skip(above.Count + 1), reading);
            }

            if (reading.Given.TimeColumn is null && file.Sample.Implied is null && Implied(names, above, file, reading) is { } implied)
            {
                return implied;
            }

            above.Add((names, file.Line));
        }

        (string[] widest, int line) = above.Count > 0 ? above.MaxBy(row => row.Names.Length) : ([], 1);
        throw file.Fault(
            line,
            widest.Length == 0
                ? "the file is empty. Give an event table or a market file."
                : $"there is no column {Words.Quote(reading.Given.TimeColumn ?? "time")}; the line holds "
                    + $"{Words.List(widest.Select(name => Words.Quote(name)), 12)}. "
                    + (
                        file.Sample.Implied is null
                        && widest.Any(CellText.IsTime)
                        && !above.Exists(row => row.Names.Length > 1 && !row.Names.Any(CellText.IsTime))
                            ? $"With no header, give the position of the times, as in {OptionName.TimeColumn.With("1")}, or name every "
                                + $"column with {OptionName.Header}."
                            : $"Name the column of times with {OptionName.TimeColumn}, or add a header such as time,type."
                    )
                    + (
                        widest.Length == 2 && widest.All(name => name.All(char.IsAsciiDigit))
                            ? $" For decimal commas, give {OptionName.DecimalMark.With("comma")}."
                            : ""
                    )
        );
    }

    private static bool IsIndex(string name) => name is "" or "__index_level_0__" || name.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>A line above the header may name a time too, as in "Date: 2024-01-31", so a line with a date in it is not one.</summary>
    private static bool IsHeader(string[] names, string[]? next, Reading reading) =>
        ColumnNames.FindTime(names, reading) >= 0
            ? !names.Any(name => StampText.IsDate(name) || StampText.TryTimeOfDay(name, out _))
                && (next is null || next.Any(CellText.IsTime) || ColumnNames.FindTime(next, reading) < 0)
            : reading.Given.TimeColumn is null && IsIndex(names[0]) && names.Length > 1 && StampText.IsDate(next?[0]);

    private static TableHeader Named(string[] names, RowReader file, IEnumerable<string[]> below, Reading reading)
    {
        // R writes no name over its row names.
        if (
            below.Take(5).ToList() is { Count: > 0 } rows
            && rows.Index()
                .All(row => row.Item.Length == names.Length + 1 && row.Item[0] == Words.Exact(row.Index + 1) && row.Item[^1].Length > 0)
        )
        {
            reading.Note($"{file.Path}: each row has one more cell than the header, and the first was taken for its number.");
            names = ["", .. names];
        }

        int time = Math.Max(0, ColumnNames.FindTime(names, reading));
        if (ColumnNames.PositionIn(names[time]) > 0)
        {
            reading.Warn(
                $"{file.Path}: its first row was taken for a header that numbers the columns from 0, "
                    + $"and the times are under {names[time]}. "
                    + $"If that row is data, name the columns with {OptionName.Header}."
            );
        }
        else if (reading.Given.TimeColumn is null && !names[time].Equals("time", StringComparison.OrdinalIgnoreCase))
        {
            reading.Note(
                $"{file.Path}: {(IsIndex(names[time]) ? "the index" : $"column {Words.Quote(names[time])}")} was read as the times."
            );
        }

        var header = new TableHeader(names, time, reading, file) { HasRows = file.MoveNext() };
        if (header.Type < 0 && ColumnNames.FindAny(names, "event", "side", "label", "category", "kind", "direction") is >= 0 and int likely)
        {
            reading.Note($"{file.Path} has no column 'type', so it has one type. For several, give "
                + $"{OptionName.TypeColumn.With(names[likely])}.");
        }

        return header;
    }

    /// <summary>The header of a bare list of times, or of times and labels, if this is its first row.</summary>
    private static TableHeader? Implied(string[] cells, List<(string[] Names, int Line)> above, RowReader file, Reading reading)
    {
        bool labelled = above.Count == 0 && cells is [_, { Length: > 0 } label] && !CellText.IsTime(label);
        if (
            !CellText.IsTime(cells[0])
            || (!labelled && (cells.Skip(1).Any(cell => cell.Length > 0) || above.Exists(row => row.Names.Length > cells.Length)))
        )
        {
            return null;
        }

        string passed = Words.List(above.Select(row => $"{Words.Quote(row.Names[0])} on line {Words.Count(row.Line)}"), 5);
        reading.Note(
            labelled
                ? $"{file.Path} has no header, and its two columns were read as time and type."
                : $"{file.Path} has one column, which was read as the times."
                    + (above.Count > 0 ? $" Above them, {passed} was passed over." : "")
        );
        string name = above is [.., ([{ } heading, ..], _)] && heading.Length > 0 ? heading : "time";
        return new TableHeader(labelled ? ["time", "type"] : [name], 0, reading, file) { HasRows = true };
    }

    /// <summary>Null for all, which is also the answer if one is missing, so that the message about it can list them.</summary>
    private HashSet<string>? Wanted(IReadOnlyList<string>? columns)
    {
        string[] parts =
        [
            .. (columns ?? []).SelectMany(column => ColumnExpression.Inputs(column, name => ColumnNames.Find(Names, name) >= 0)),
        ];
        bool Has(string column) =>
            ColumnNames.Find(Names, column) >= 0 || (LearntEncoding.SourcesOf(column) is { Length: > 0 } sources && sources.All(Has));
        return columns is null || !parts.All(Has)
            ? null
            : new HashSet<string>(
                [.. parts, .. parts.SelectMany(LearntEncoding.SourcesOf), EventSeries.HaltedColumn],
                StringComparer.OrdinalIgnoreCase
            );
    }
}
