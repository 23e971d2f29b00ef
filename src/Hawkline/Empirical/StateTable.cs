using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Empirical;

/// <summary>Events and time by the labels of one column.</summary>
internal sealed record StateTable(string Column, string[] Names, BookTally Tally)
{
    private const int MostStates = 200;

    public static StateTable Of(IReadOnlyList<EventSeries> episodes, string column, CancellationToken cancellation)
    {
        string[] names = Episodes.LabelNames(episodes, column);
        if (names.Length is 0 or > MostStates)
        {
            throw new InputException(
                $"Column {Words.Quote(column)} has {Words.Count(names.Length, "label")}. A state needs "
                    + $"from 1 to {Words.Count(MostStates)}; "
                    + $"for a column of numbers, use {OptionName.Against}."
            );
        }

        Func<int, int> Classify(EventSeries episode)
        {
            short[] codes = Episodes.LabelCodes(episode, column, names);
            return row => codes[row];
        }

        return new StateTable(column, names, BookTally.Of(episodes, names.Length, Classify, cancellation));
    }
}
