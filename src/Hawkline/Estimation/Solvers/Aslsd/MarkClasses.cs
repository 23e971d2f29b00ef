using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// Sorts each type's events into a few classes of similar marks, to stratify by. An impact's gradient is a small difference of large sums,
/// which would be lost in the noise if a sample had too many of one mark by chance.
/// </summary>
internal static class MarkClasses
{
    public const int Most = 4;

    /// <summary>Strata grow with the square of a target's source groups times their classes, so more groups are not cut.</summary>
    private const int MostGroups = 8;

    /// <summary>How many classes a source group is cut into, at most: 1, 2 or 4.</summary>
    public static int Count(FitData data) =>
        (data.Spec.Marks is null ? 0 : data.GroupsOf(0).Distinct().Count()) switch
        {
            0 or > MostGroups => 1,
            > MostGroups / Most => 2,
            _ => Most,
        };

    /// <summary>For each episode, each event's class.</summary>
    public static short[][] Of(FitData data, int count)
    {
        short[][] classes = Array.ConvertAll(data.Episodes, episode => new short[episode.Rows]);
        string[] names = [.. data.Spec.Marks!.Columns.Take(count / 2)];
        int parts = names.Length == 1 ? count : 2;
        foreach ((int type, string name) in data.Types.SelectMany((_, type) => names.Select(name => (type, name))))
        {
            Column[] columns = Array.ConvertAll(data.Episodes, episode => episode.GetColumn(name));
            (int Episode, int Row)[] events =
            [
                .. data.Episodes.SelectMany((episode, at) => RowsOf(episode, type).Select(row => (at, row))),
            ];
            int[] found =
                data.Spec.Marks.Members.Any(member => member.Kind == "categorical" && member.Columns[0] == name)
                    ? ByFrequency(Array.ConvertAll(events, each => columns[each.Episode].TextAt(each.Row)), parts)
                    : ByQuantile(Array.ConvertAll(events, each => columns[each.Episode].NumberAt(each.Row)), parts);
            foreach (((int episode, int row), int part) in events.Zip(found))
            {
                classes[episode][row] = (short)((classes[episode][row] * parts) + part);
            }
        }

        return classes;
    }

    private static IEnumerable<int> RowsOf(EventSeries episode, int type) =>
        Enumerable.Range(0, episode.EndRow).Where(row => episode.Codes[row] == type);

    /// <summary>The commonest labels have a class each, and the rest share the last.</summary>
    private static int[] ByFrequency(string[] labels, int count)
    {
        string[] commonest =
        [
            .. labels
                .CountBy(label => label)
                .OrderByDescending(each => each.Value)
                .ThenBy(each => each.Key, StringComparer.Ordinal)
                .Select(each => each.Key)
                .Take(count - 1),
        ];
        return Array.ConvertAll(labels, label => Array.IndexOf(commonest, label) is >= 0 and int place ? place : count - 1);
    }

    /// <summary>Equal values share the class of their middle rank.</summary>
    private static int[] ByQuantile(double[] values, int count)
    {
        (int[] order, int[] classes) = ([.. Enumerable.Range(0, values.Length)], new int[values.Length]);
        Array.Sort(values, order);
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            for (end = first + 1; end < values.Length && values[end] == values[first]; end++) { }

            foreach (int at in order.AsSpan(first..end))
            {
                classes[at] = (int)(count * ((long)first + end - 1) / (2L * values.Length));
            }
        }

        return classes;
    }
}
