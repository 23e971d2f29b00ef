using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Events;

/// <summary>What several episodes of one process have in common: their types, labels and counts.</summary>
internal static class Episodes
{
    /// <summary>Refuses episodes that give no time to score.</summary>
    public static void RequireTime(IReadOnlyList<EventSeries> episodes)
    {
        ArgumentNullException.ThrowIfNull(episodes);
        if (episodes.Count == 0)
        {
            throw new ArgumentException("Give at least one episode.", nameof(episodes));
        }

        // Among short sequences, one with a single event has a window of no length.
        bool anyTime = episodes.Any(episode => episode.ObservedTime > 0);
        bool IsSingle(EventSeries episode) => anyTime && episode is { Rows: > 0, Intervals.Length: > 0 } && episode.From == episode.To;
        if (episodes.FirstOrDefault(episode => !(episode.ObservedTime > 0) && !IsSingle(episode)) is { } empty)
        {
            throw InputException.At(
                empty.Name,
                empty.Rows == 0
                    ? "there are no rows of data. Check that the file is complete."
                    : $"the window {empty.Window} holds no observed time. Give a longer one with {OptionName.From} and "
                        + $"{OptionName.To}."
            );
        }
    }

    /// <summary>The seconds in all the windows, less halts.</summary>
    public static double ObservedTime(IReadOnlyList<EventSeries> episodes) => episodes.Sum(episode => episode.ObservedTime);

    /// <summary>The rows of all episodes, inside their windows or not.</summary>
    public static long Rows(IReadOnlyList<EventSeries> episodes) => episodes.Sum(episode => (long)episode.Rows);

    /// <summary>Every type of any episode.</summary>
    public static string[] Types(IReadOnlyList<EventSeries> episodes) => Union([.. episodes.Select(episode => episode.Types)]);

    /// <summary>The episodes' own columns from which a column is computed, or that column itself.</summary>
    public static IEnumerable<string> Inputs(IReadOnlyList<EventSeries> episodes, string column) =>
        ColumnExpression.Inputs(column, name => episodes.All(episode => episode.Holds(name)));

    /// <summary>Every label that the column can take in any episode.</summary>
    public static string[] LabelNames(IReadOnlyList<EventSeries> episodes, string column) =>
        Union([.. episodes.Select(episode => episode.GetColumn(column).Labels.Names)]);

    /// <summary>
    /// The episode with its type codes pointing into <paramref name="types"/>. Events with no named type take the only one.
    /// </summary>
    public static EventSeries WithTypes(EventSeries episode, IReadOnlyList<string> types)
    {
        if (episode.Types.SequenceEqual(types))
        {
            return episode;
        }

        if (types.Count == 1 && episode.Types is [EventSeries.OnlyType])
        {
            return episode.With(types: types);
        }

        short[] codes = new Labels(episode.Types, episode.Codes.ToArray()).Recode(types, row => InputException.At(
            episode.Name,
            $"the event at time {TimeText.Exact(episode.Clock(episode.Times[row]))} has the type "
                + $"{Words.Quote(episode.TypeAt(row))}, "
                + $"which the model lacks. Its types are {Words.List(types)}; use data that was classified in the same way."
        ));
        return episode.With(codes: codes, types: types);
    }

    /// <summary>
    /// Each row's label in the column, as an index into <paramref name="names"/>. A row with no type and no label keeps the one in
    /// force.
    /// </summary>
    public static short[] LabelCodes(EventSeries episode, string column, IReadOnlyList<string> names)
    {
        Column source = Filled(episode, column);
        short[] codes = source.Labels.Recode(names, Unknown);
        if (!codes.AsSpan().Contains(Labels.Blank))
        {
            return codes;
        }

        short[] filled = new short[codes.Length];
        short held = codes[Math.Max(0, codes.AsSpan().IndexOfAnyExcept(Labels.Blank))];
        for (int row = 0; row < codes.Length; row++)
        {
            filled[row] = held =
                codes[row] != Labels.Blank ? codes[row]
                : episode.Codes[row] == EventSeries.NoType && held != Labels.Blank ? held
                : throw Unknown(row);
        }

        return filled;

        InputException Unknown(int row) =>
            InputException.At(
                source.Locate(episode.Name, row),
                source.TextAt(row) is { Length: > 0 } label
                    ? $"column {Words.Quote(column)} has the label {Words.Quote(label)}, which the model lacks. "
                        + $"It has {Words.List(names)}; fit it on data that holds every label."
                    : $"column {Words.Quote(column)} is empty. Give every event a label."
            );
    }

    /// <summary>The column with each empty cell given the label in force: the latest one, or else the first.</summary>
    public static Column InForce(Column column)
    {
        int latest = Enumerable.Range(0, column.Length).FirstOrDefault(row => !column.IsBlank(row));
        int[] rows = [.. Enumerable.Range(0, column.Length).Select(row => latest = column.IsBlank(row) ? latest : row)];
        return new PickedColumn(column, rows.Length, row => rows[row]);
    }

    /// <summary>A column that must have a value at all times, which takes at least one row.</summary>
    public static Column Filled(EventSeries episode, string column) =>
        episode.GetColumn(column) is { Length: > 0 } filled
            ? filled
            : throw InputException.At(episode.Name, $"there are no rows, so column {Words.Quote(column)} has no value. Add a row.");

    /// <summary>The scored events of each of <paramref name="types"/>, over all episodes.</summary>
    public static int[] Counts(IReadOnlyList<EventSeries> episodes, IReadOnlyList<string> types)
    {
        int[] counts = new int[types.Count];
        foreach (EventSeries episode in episodes)
        {
            ReadOnlySpan<short> codes = WithTypes(episode, types).Codes;
            foreach (Interval interval in episode.Intervals)
            {
                for (short type = 0; type < counts.Length; type++)
                {
                    counts[type] += codes[interval.FirstRow..interval.EndRow].Count(type);
                }
            }
        }

        return counts;
    }

    /// <summary>Keeps the order where one list holds all the names, as it does for the fixed labels of an order book.</summary>
    private static string[] Union(IReadOnlyList<string>[] lists)
    {
        string[] all = [.. lists.SelectMany(list => list).Distinct()];
        return [.. lists.FirstOrDefault(list => list.Count == all.Length) ?? Labels.Sorted(all)];
    }
}
