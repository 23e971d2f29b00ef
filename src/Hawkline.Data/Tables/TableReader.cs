using Hawkline.Data.Clocks;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Reads an event table: a column of times, perhaps one of types, and any others.</summary>
internal sealed class TableReader(RowReader file, TableHeader header, TableBody body, Reading reading)
{
    /// <summary>A window's end below this many seconds cannot be meant as Unix time.</summary>
    private const decimal LeastUnixWindow = 100_000_000;

    /// <summary>So many episodes of fewer rows than this need a window that does not depend on their rows.</summary>
    private const int ManyEpisodes = 10,
        FewRows = 20;

    public static List<EventSeries> Read(Source source, Reading reading)
    {
        using RowReader file = SequenceRows.Open(source, reading) ?? RowFiles.Open(source, reading);
        if (file is SequenceRows)
        {
            reading.Note($"{file.Path}: each line was read as one sequence of times. If it is a table with no header, give "
                + $"{OptionName.Header}.");
        }

        var header = TableHeader.Read(file, reading);
        var rows = new DataRows(file, header.Names, header.Time, header.HasRows, reading);
        TimeColumn? times = rows.MoveNext() ? new TimeColumn(source, file, header.Names, header.Time, rows.TimeUnit, reading) : null;
        var body = new TableBody(file, header, times is not null && file is DelimitedReader ? ExpectedRows(source, file, reading) : 0);
        for (bool more = times is not null; more; more = rows.MoveNext())
        {
            body.Add(times!);
        }

        reading.Rows.Read += body.Types.Count;
        reading.Rows.Used += body.Types.Count;
        return new TableReader(file, header, body, reading).ToEpisodes(times);
    }

    /// <summary>
    /// Counting the lines costs less than copying the columns to arrays of the right length, which would also double the memory.
    /// </summary>
    private static int ExpectedRows(Source source, RowReader file, Reading reading)
    {
        long rows = source.CountLines(reading) - file.Line + 1;
        return rows > 0 && rows < Math.Min(Array.MaxLength, source.Length / file.Count) ? (int)rows : 0;
    }

    private List<EventSeries> ToEpisodes(TimeColumn? times)
    {
        Labels types = body.Types.ToColumn("type", body.Lines, Scheme.KnownTypes).Labels;
        Column[] columns = [.. body.Values.Select((cells, value) => ColumnOf(cells, header.Names[header.Values[value]]))];
        if (times is null)
        {
            return [new EventSeries(file.Path, 0, [], types.Codes, types.Names, columns, window: null)];
        }

        ReadOptions options = reading.Options;
        bool fromMidnight = times.HasStamps || (times.IsUnix && (times.Zone is not null || (options.To ?? options.From) < LeastUnixWindow));
        List<EventSeries> episodes = [];
        foreach ((string key, TableEpisode episode) in body.Episodes)
        {
            string name = header.Episode < 0 ? file.Path : $"{file.Path}, episode {key}";
            episodes.Add(episode.ToSeries(name, types, columns, times.HasStamps || times.IsUnix, fromMidnight, reading.Cancellation));
        }

        if (fromMidnight)
        {
            reading.Note(
                $"{file.Path}: times are seconds since the midnight that begins "
                    + $"{(episodes.Count > 1 ? "each episode's first date" : Zone.Text(episodes[0].Date!.Value))}"
                    + $"{(options.TimeZone is { } zone ? $" in {zone}" : times.IsUnix ? " in UTC" : "")}."
            );
        }

        NoteOrder(times);
        NoteWindows(episodes, times);
        NoteSpellings(types);
        return episodes;
    }

    private TableColumn ColumnOf(Cells cells, string name) => cells.ToColumn(name, body.Lines, seen => BookColumns.KnownLabels(name, seen));

    private void NoteOrder(TimeColumn times)
    {
        TableEpisode[] unsorted = [.. body.Episodes.Values.Where(episode => episode.Late > 0 && !episode.IsNewestFirst)];
        if (unsorted.Length > 0)
        {
            string place = $"{file.Path}, {file.LineWord} {Words.Exact(unsorted[0].LineOutOfOrder)}";
            RowOrder.Tell(place, unsorted.Sum(episode => (long)episode.Late), body.Types.Count, reading);
        }
        else if (body.Episodes.Values.Any(episode => episode.IsNewestFirst))
        {
            reading.Note($"{file.Path}: the rows are newest first, and were sorted by time.");
        }

        if (header.Episode < 0)
        {
            KeyColumns.Warn(file.Path, header, times.Ahead, isInOrder: unsorted.Length == 0, reading);
        }
    }

    private void NoteWindows(List<EventSeries> episodes, TimeColumn times)
    {
        if (reading.Options.To is null && episodes.Count >= ManyEpisodes && body.Types.Count < (long)FewRows * episodes.Count)
        {
            reading.Warn(
                $"{file.Path}: each episode's window runs from its first row to its last. "
                    + $"With {Words.Short((double)body.Types.Count / episodes.Count)} "
                    + $"rows in each on average, that overstates the rates. Give the time that was observed with {OptionName.From} and "
                    + $"{OptionName.To}."
            );
        }

        if (file is SequenceRows { EmptyLines: > 0 } && reading.Options.To is not null)
        {
            reading.Warn(
                $"{file.Path}: {Words.Count(file.EmptyLines, "line")} with no times counted for nothing. If those are sequences with no "
                    + "events, the rates are overstated: write a table episode,time,type, with a row of no type for each."
            );
        }

        if (reading.Given.TimeZone is not null && !times.HasStamps && !times.IsUnix)
        {
            reading.Warn($"{OptionName.TimeZone} had no effect on {file.Path}, whose times have no dates.");
        }
    }

    private void NoteSpellings(Labels types)
    {
        IEnumerable<IGrouping<string, string>> groups = types.Names.GroupBy(type => type.TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        if (groups.FirstOrDefault(alike => alike.Skip(1).Any()) is { } spellings)
        {
            reading.Note($"{file.Path}: {Words.List(spellings)} differ only in case or in a full stop, and were read as different types.");
        }
    }
}
