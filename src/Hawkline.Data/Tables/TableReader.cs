using System.Runtime.CompilerServices;
using Hawkline.Data.Delimited;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Reads an event table: a column of times, perhaps one of types, and any others.</summary>
internal sealed class TableReader
{
    private readonly DelimitedReader _file;
    private readonly Reading _reading;
    private readonly TableHeader _header;
    private readonly TableClock _clock;
    private readonly RowLines _lines;
    private readonly ChunkedList<double> _times = new();
    private readonly Cells _types = new();
    private readonly Cells[] _values;
    private readonly OrderedDictionary<string, List<int>> _episodes = [];
    private int _firstLineOutOfOrder;

    private TableReader(DelimitedReader file, Reading reading)
    {
        (_file, _reading, _clock, _lines) = (file, reading, new TableClock(reading.Options.TimeUnit), new RowLines(file.Path));
        _header = TableHeader.Read(file, reading);
        _values = Array.ConvertAll(_header.Values, _ => new Cells());
    }

    public static List<EventSeries> Read(string path, Reading reading)
    {
        using var file = new DelimitedReader(path, reading);
        return new TableReader(file, reading).Read();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows()
    {
        for (bool more = _header.IsImplied || _file.MoveNext(); more; more = _file.MoveNext())
        {
            if (_file.Count != _header.Names.Length)
            {
                CheckWidth();
            }

            _lines.Add(_times.Count, _file.Line);
            double time = _clock.Offset(_file.WithDecimalPoint(_file[_header.Time]), _file);
            if (_header.Episode >= 0)
            {
                AddToEpisode(time);
            }
            else if (_firstLineOutOfOrder == 0 && _times.Count > 0 && time < _times[_times.Count - 1])
            {
                _firstLineOutOfOrder = _file.Line;
            }

            _times.Add(time);
            _types.Add(_header.Type < 0 ? EventSeries.OnlyType : CellText.Read(_file[_header.Type]));
            if (!_types.AreLabels)
            {
                throw _file.Fault(
                    $"column {Words.Quote(_header.Names[_header.Type])} has more than {Words.Count(EventSeries.MostTypes)} types. "
                        + "Name the right column with --type-column."
                );
            }

            for (int value = 0; value < _values.Length; value++)
            {
                _values[value].Add(CellText.Read(_file.WithDecimalPoint(_file[_header.Values[value]])));
            }
        }
    }

    private List<EventSeries> Read()
    {
        int emptyBefore = _file.EmptyLines;
        ReadRows();
        _reading.Rows.Read += _times.Count + _file.EmptyLines - emptyBefore;
        _reading.Rows.Used += _times.Count;
        _reading.Rows.Skip("emptyOrComment", _file.EmptyLines - emptyBefore);
        if (_firstLineOutOfOrder > 0)
        {
            _reading.Note($"{_file.Path}, line {Words.Exact(_firstLineOutOfOrder)}: the time goes back, so the rows were sorted by time.");
        }

        Labels types = _types.ToLabels(Scheme.KnownTypes);
        if (
            types.Names.GroupBy(type => type, StringComparer.OrdinalIgnoreCase).FirstOrDefault(alike => alike.Skip(1).Any()) is
            { } spellings
        )
        {
            _reading.Note($"{_file.Path}: {Words.List(spellings)} differ only in case, and were read as different types.");
        }

        Column[] columns = [.. _header.Values.Select((index, value) => new TableColumn(_header.Names[index], _values[value], _lines))];
        var whole = new EventSeries(_file.Path, _clock.Origin, _times.ToArray(), types.Codes, types.Names, columns, window: null);
        return _episodes.Count > 0 ? [.. _episodes.Select(episode => Pick(whole, $"{_file.Path}, episode {episode.Key}", episode.Value))]
            : _firstLineOutOfOrder > 0 ? [Pick(whole, whole.Name, [.. Enumerable.Range(0, whole.Rows)])]
            : [whole];
    }

    /// <summary>The rows in time order. Tied rows keep their order, unless the whole file is newest first.</summary>
    private EventSeries Pick(EventSeries whole, string name, List<int> rows)
    {
        if (_times[rows[0]] > _times[rows[^1]] && rows.Zip(rows.Skip(1)).All(pair => _times[pair.First] >= _times[pair.Second]))
        {
            rows.Reverse();
        }

        int[] order = [.. rows.OrderBy(row => _times[row])];
        return new EventSeries(
            name,
            whole.Origin,
            Array.ConvertAll(order, row => _times[row]),
            Array.ConvertAll(order, row => whole.Codes[row]),
            whole.Types,
            [.. whole.Columns.Select(column => new PickedColumn(column, order.Length, row => order[row]))],
            window: null
        );
    }

    private void AddToEpisode(double time)
    {
        string name = _file[_header.Episode].ToString();
        if (!_episodes.TryGetValue(name, out List<int>? rows))
        {
            _episodes[name] = rows = [];
        }

        _firstLineOutOfOrder = _firstLineOutOfOrder == 0 && rows.Count > 0 && time < _times[rows[^1]] ? _file.Line : _firstLineOutOfOrder;
        rows.Add(_times.Count);
    }

    /// <summary>Only empty cells may be extra, and only cells under no name may be missing.</summary>
    private void CheckWidth()
    {
        int named = Array.FindLastIndex(_header.Names, name => name.Length > 0) + 1;
        if (_file.Count < named || _file.Cells().Skip(_header.Names.Length).Any(cell => cell.Length > 0))
        {
            throw _file.Fault(
                $"the row {Words.Quote(_file.Raw)} has {Words.Count(_file.Count, "cell")}, and the header has {Words.Count(named)}. "
                    + (
                        _file.Count < named
                            ? "If the file was cut off, fetch it again or remove this line."
                            : "Put quotes around a cell that holds the separator."
                    )
            );
        }
    }
}
