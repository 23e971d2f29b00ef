using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Events;

/// <summary>Merges several instruments' series over one span of time into one process.</summary>
internal sealed class JointSeries
{
    /// <summary>What stands between an instrument's name and its type or column.</summary>
    public const char Separator = ':';

    /// <summary>The columns that describe an event, and not the book.</summary>
    private static readonly string[] Marks = ["kind", "size", "mechanism"];

    private readonly IReadOnlyList<(string Name, EventSeries Series)> _parts;
    private readonly double[] _times;

    /// <summary>For each merged row, the instrument and the row that it came from.</summary>
    private readonly (int Part, int Row)[] _places;

    private JointSeries(IReadOnlyList<(string Name, EventSeries Series)> parts, decimal origin, CancellationToken cancellation)
    {
        int rows = parts.Sum(part => part.Series.Rows);
        (_parts, _times, _places) = (parts, new double[rows], new (int, int)[rows]);
        var next = new PriorityQueue<int, (double Time, int Part)>();
        void Offer(int part, int row)
        {
            if (row < parts[part].Series.Rows)
            {
                // Adding the origins' difference as a double could split a time that two instruments share.
                EventSeries series = parts[part].Series;
                next.Enqueue(
                    row,
                    (series.Origin == origin ? series.Times[row] : TimeText.ToDouble(series.Clock(series.Times[row]) - origin), part)
                );
            }
        }

        for (int part = 0; part < parts.Count; part++)
        {
            Offer(part, 0);
        }

        for (int at = 0; next.TryDequeue(out int row, out (double Time, int Part) first); at++)
        {
            cancellation.ThrowIfCancellationRequested();
            (_times[at], _places[at]) = (first.Time, (first.Part, row));
            Offer(first.Part, row + 1);
        }
    }

    /// <summary>
    /// Types and columns become NAME:TYPE and NAME:COLUMN. The window is the part that all share, less any instrument's halts. A column's
    /// plain name is the first instrument's, so that presets apply; but a plain mark, such as size, is that of the row's own instrument.
    /// </summary>
    public static EventSeries Merge(IReadOnlyList<(string Name, EventSeries Series)> parts, CancellationToken cancellation)
    {
        Window window = parts.Select(part => part.Series.Window).MinBy(each => (each.To, each.IncludesEnd))! with
        {
            From = parts.Max(part => part.Series.Window.From),
        };
        if (window.From >= window.To)
        {
            throw new InputException(
                $"The instruments share no time: {Words.List(parts.Select(part => $"{part.Series.Name} covers {part.Series.Window}"))}. "
                    + "Give inputs of the same hours, on one clock."
            );
        }

        string[] types = [.. parts.SelectMany(part => part.Series.Types.Select(type => $"{part.Name}{Separator}{type}"))];
        if (types.Length > EventSeries.MostTypes)
        {
            throw new InputException(
                $"The instruments have {Words.Count(types.Length)} types in all, and a process can have "
                    + $"{Words.Count(EventSeries.MostTypes)}. Use fewer, or a scheme with fewer types."
            );
        }

        decimal origin = parts.Min(part => part.Series.Origin);
        var joint = new JointSeries(parts, origin, cancellation);
        string name = string.Join(" with ", parts.Select(part => Path.GetFileName(part.Series.Name)));
        return new EventSeries(name, origin, joint._times, joint.Codes(), types, [.. joint.Columns()], window)
        {
            Date = parts[0].Series.Date,
        };
    }

    /// <summary>A name's instrument with its separator, or nothing if it has none, and the rest.</summary>
    public static (string Instrument, string Plain) Split(string name) =>
        (name[..(name.LastIndexOf(Separator) + 1)], name[(name.LastIndexOf(Separator) + 1)..]);

    private short[] Codes()
    {
        int[] firsts = [.. _parts.Select((_, part) => _parts.Take(part).Sum(before => before.Series.Types.Count))];
        return Array.ConvertAll(_places, place =>
            _parts[place.Part].Series.Codes[place.Row] is >= 0 and short code ? (short)(firsts[place.Part] + code) : EventSeries.NoType
        );
    }

    private List<Column> Columns()
    {
        List<Column> plain = [],
            named = [],
            halts = [];
        foreach ((int part, (string name, EventSeries series)) in _parts.Index().Where(each => each.Item.Series.Rows > 0))
        {
            var held = new Lazy<int[]>(() => RowsInForce(part));
            Column Held(string title, Column column) => new JointColumn(title, _times.Length, [column], row => (0, held.Value[row]));
            foreach (Column column in series.Columns)
            {
                bool halt = column.Name.Equals(EventSeries.HaltedColumn, StringComparison.OrdinalIgnoreCase);
                (halt ? halts : named).Add(Held($"{name}{Separator}{column.Name}", column));
                if (part == 0 && !halt)
                {
                    plain.Add(Own(column.Name) ?? Held(column.Name, column));
                }
            }
        }

        if (halts.Count > 0)
        {
            plain.Add(
                new NumberColumn(EventSeries.HaltedColumn, _times.Length, row => halts.Exists(halt => halt.NumberAt(row) != 0) ? 1 : 0)
            );
        }

        return [.. plain, .. named];
    }

    private JointColumn? Own(string name) =>
        Marks.Contains(name) && _parts.All(part => part.Series.HasColumn(name))
            ? new JointColumn(name, _times.Length, [.. _parts.Select(part => part.Series.GetColumn(name))], row => _places[row])
            : null;

    /// <summary>For each merged row, the instrument's latest row, or its first.</summary>
    private int[] RowsInForce(int part)
    {
        int latest = 0;
        return Array.ConvertAll(_places, place => latest = place.Part == part ? place.Row : latest);
    }
}
