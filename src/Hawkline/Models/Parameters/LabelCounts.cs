using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Models.Parameters;

/// <summary>A column's labels over all episodes, with the time that each holds in the window and the events that see it.</summary>
internal sealed class LabelCounts
{
    private readonly string[] _types;

    public LabelCounts(PartData data, string column)
    {
        (EventSeries[] episodes, _types) = (data.Episodes, data.Types);
        Column = column;
        Names = Episodes.LabelNames(episodes, column);
        Codes = [.. episodes.Select(episode => Episodes.LabelCodes(episode, column, Names))];
        Times = new double[Names.Length];
        Events = [.. _types.Select(_ => new int[Names.Length])];
        foreach ((EventSeries episode, short[] codes) in episodes.Zip(Codes))
        {
            foreach (Interval interval in episode.Intervals)
            {
                double previous = interval.From;
                for (int row = interval.FirstRow; row < interval.EndRow; previous = episode.Times[row++])
                {
                    short label = codes[episode.RowSeenBy(row)];
                    Times[label] += episode.Times[row] - previous;
                    if (episode.Codes[row] != EventSeries.NoType)
                    {
                        Events[episode.Codes[row]][label]++;
                    }
                }

                Times[codes[Math.Max(0, interval.EndRow - 1)]] += interval.To - previous;
            }
        }
    }

    public string Column { get; }

    public string[] Names { get; }

    /// <summary>For each episode, each row's label.</summary>
    public short[][] Codes { get; }

    public double[] Times { get; }

    /// <summary>By type, then by label.</summary>
    public int[][] Events { get; }

    /// <summary>The label whose table value is held at 1: the one that most events see, among those that this type's events see.</summary>
    public int Reference(int type) =>
        Enumerable
            .Range(0, Names.Length)
            .MaxBy(label =>
                Events[type][label] > 0 && Times[label] > 0 ? Events.Sum(counts => (double)counts[label]) : -1 / (1 + Times[label])
            );

    /// <summary>Warns of the labels that the window never has, and of those under which a type has no events.</summary>
    /// <param name="assumed">What the model then assumes, such as "the factor there is 1".</param>
    public IEnumerable<string> Warnings(string assumed) =>
        Sentences.Given([
            Sentences.About(Names.Where((_, label) => Times[label] == 0).Select(label => $"{Column} = {label}"), labels =>
                $"The window never has {labels}, so {assumed}."
            ),
            Sentences.About(
                from type in _types.Index()
                where Events[type.Index].Sum() > 0
                from label in Names.Index()
                where Times[label.Index] > 0 && Events[type.Index][label.Index] == 0
                select $"{type.Item} at {Column} = {label.Item}",
                cells => $"There are no events of {cells}, so the model expects next to none there."
            ),
        ]);
}
