using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.Delimited;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Reads an event table: a column of times, perhaps one of types, and any others.</summary>
internal sealed class TableReader
{
    /// <summary>A window's end below this many seconds cannot be meant as Unix time.</summary>
    private const decimal LeastUnixWindow = 100_000_000;

    private readonly RowReader _file;
    private readonly Reading _reading;
    private readonly TableHeader _header;
    private readonly RowLines _lines;
    private readonly Cells _types = new();
    private readonly Cells[] _values;
    private readonly OrderedDictionary<string, TableEpisode> _episodes = [];

    private TableReader(Source source, RowReader file, Reading reading)
    {
        (_file, _reading, _lines) = (file, reading, new RowLines(file.Path, file.LineWord));
        _header = TableHeader.Read(file, source.SampleOf(reading), reading);
        _values = Array.ConvertAll(_header.Values, _ => new Cells());
    }

    public static List<EventSeries> Read(Source source, Reading reading)
    {
        using RowReader file = source.OpenRows(reading);
        return new TableReader(source, file, reading).Read(source);
    }

    private List<EventSeries> Read(Source source)
    {
        var rows = new DataRows(_file, _header.Names, _header.Time, _header.HasRows, _reading);
        TimeColumn? times = rows.MoveNext() ? new TimeColumn(source, _file, _header.Names, _header.Time, rows.TimeUnit, _reading) : null;
        if (times is not null)
        {
            ReadRows(rows, times);
        }

        _reading.Rows.Read += _types.Count;
        _reading.Rows.Used += _types.Count;
        Labels types = _types.ToLabels(Scheme.KnownTypes);
        Column[] columns = [.. _header.Values.Select((index, value) => new TableColumn(_header.Names[index], _values[value], _lines))];
        if (times is null)
        {
            return [new EventSeries(_file.Path, 0, [], types.Codes, types.Names, columns, window: null)];
        }

        ReadOptions options = _reading.Options;
        bool fromMidnight = times.HasStamps || (times.IsUnix && (times.Zone is not null || (options.To ?? options.From) < LeastUnixWindow));
        List<EventSeries> episodes =
        [
            .. _episodes.Select(episode =>
                episode.Value.ToSeries(
                    _header.Episode < 0 ? _file.Path : $"{_file.Path}, episode {episode.Key}",
                    types,
                    columns,
                    times.HasStamps || times.IsUnix,
                    fromMidnight
                )
            ),
        ];
        if (fromMidnight)
        {
            _reading.Note(
                $"{_file.Path}: times are seconds since the midnight that begins "
                    + $"{(episodes.Count > 1 ? "each episode's first date" : Zone.Text(episodes[0].Date!.Value))}"
                    + $"{(options.TimeZone is { } zone ? $" in {zone}" : times.IsUnix ? " in UTC" : "")}."
            );
        }

        NoteOddities(types);
        return episodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(DataRows rows, TimeColumn times)
    {
        (string key, TableEpisode? episode) = ("", null);
        do
        {
            if (episode is null || (_header.Episode >= 0 && !_file[_header.Episode].SequenceEqual(key)))
            {
                key = _header.Episode < 0 ? "" : _file[_header.Episode].ToString();
                episode = _episodes[key] = _episodes.GetValueOrDefault(key)
                    ?? new TableEpisode(new TableClock(times, _file), _header.Episode < 0);
            }

            _lines.Add(_types.Count, _file.Line);
            episode.Add(_types.Count, _file.Line);
            _types.Add(_header.Type < 0 ? EventSeries.OnlyType : _file.Label(_header.Type));
            if (!_types.AreLabels)
            {
                throw _file.Fault(
                    $"column {Words.Quote(_header.Names[_header.Type])} has more than the limit of {Words.Count(Limits.Types)} types. "
                        + "If it holds prices or sizes, name the right column with --type-column."
                );
            }

            for (int value = 0; value < _values.Length; value++)
            {
                _values[value].Add(_file.Value(_header.Values[value]));
            }
        } while (rows.MoveNext());
    }

    private void NoteOddities(Labels types)
    {
        if (_episodes.Values.FirstOrDefault(episode => episode.LineOutOfOrder > 0) is { } unsorted)
        {
            _reading.Note(
                unsorted.IsNewestFirst
                    ? $"{_file.Path}: the rows are newest first, and were sorted by time."
                    : $"{_file.Path}, {_file.LineWord} {Words.Exact(unsorted.LineOutOfOrder)}: the time goes back, "
                        + "so the rows were sorted by time."
            );
        }

        if (
            types.Names.GroupBy(type => type.TrimEnd('.'), StringComparer.OrdinalIgnoreCase).FirstOrDefault(alike => alike.Skip(1).Any()) is
            { } spellings
        )
        {
            _reading.Note(
                $"{_file.Path}: {Words.List(spellings)} differ only in case or in a full stop, and were read as different types."
            );
        }
    }
}
