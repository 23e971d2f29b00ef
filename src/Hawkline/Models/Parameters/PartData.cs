using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Models.Parameters;

/// <summary>The data from which a baseline, a factor or an impact takes the starts and the bounds of its coordinates.</summary>
/// <param name="Episodes">With common type codes, and with their learnt columns.</param>
/// <param name="Types">The event types.</param>
/// <param name="Counts">The scored events of each type.</param>
/// <param name="FixesScale">Whether the spec holds a weight above zero, so that no factor or impact may rescale the weights.</param>
internal sealed record PartData(EventSeries[] Episodes, string[] Types, int[] Counts, bool FixesScale)
{
    /// <summary>A rate or a table value is never below what explains this many events, so that new data is never impossible.</summary>
    public const double FewestEvents = 1e-6;

    public double ObservedTime { get; } = Events.Episodes.ObservedTime(Episodes);

    public Window Window => Window.Around(Episodes);

    /// <summary>The rows in an episode's window, or else the one in force.</summary>
    public static IEnumerable<int> RowsInWindow(EventSeries episode) =>
        Enumerable.Range(Math.Min(episode.FirstRow, episode.Rows - 1), Math.Max(1, episode.EndRow - episode.FirstRow));

    /// <summary>A coordinate for a rate of one type, which starts at that type's mean rate.</summary>
    public Coordinate Rate(int type, params Effect[] effects)
    {
        double least = FewestEvents / ObservedTime;
        return Counts[type] == 0
            ? new(Smoothness.Linear, least, least, least, effects)
            : new(Smoothness.Linear, least, double.PositiveInfinity, Counts[type] / ObservedTime, effects);
    }

    /// <summary>The cells of a column in the rows of one type's events in the windows.</summary>
    public IEnumerable<(Column Column, int Row)> Marks(int type, string name) =>
        from episode in Episodes
        let column = episode.GetColumn(name)
        from row in Enumerable.Range(episode.FirstRow, episode.EndRow - episode.FirstRow)
        where episode.Codes[row] == type
        select (column, row);

    /// <summary>For each episode, a matrix of the columns' numbers, row by row.</summary>
    public double[][] Numbers(IReadOnlyList<string> columns) => Table(columns, (_, number) => number);

    /// <summary>The same for a function of each column's place and number.</summary>
    public T[][] Table<T>(IReadOnlyList<string> columns, Func<int, double, T> cell) => Array.ConvertAll(Episodes, episode =>
    {
        var table = new T[checked(episode.Rows * columns.Count)];
        for (int index = 0, width = columns.Count; index < width; index++)
        {
            Column column = Events.Episodes.Filled(episode, columns[index]);
            for (int row = 0; row < episode.Rows; row++)
            {
                table[(row * width) + index] = cell(index, column.NumberAt(row));
            }
        }

        return table;
    });
}
