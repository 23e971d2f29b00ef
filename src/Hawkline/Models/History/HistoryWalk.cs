using Hawkline.Events;

namespace Hawkline.Models.History;

/// <summary>
/// Carries a <see cref="HistoryState"/> forward along a series, and cuts time into pieces on which its factors are constant.
/// </summary>
/// <param name="network">The factors' network.</param>
/// <param name="series">The rows.</param>
internal sealed class HistoryWalk(HistoryNetwork network, EventSeries series)
{
    private readonly HistoryRows _rows = new(network.Inputs, series);
    private int _next;

    public HistoryState State { get; } = new(network);

    /// <summary>Adds the rows before this one that have not been added.</summary>
    public void AddBefore(int row)
    {
        for (; _next < row; _next++)
        {
            State.Add(series.Times[_next], _rows.KindAt(_next), _rows.ValuesAt(_next));
        }
    }

    /// <summary>The bin that a time after the latest row is in.</summary>
    public int BinAt(double time) => network.BinOf(time - State.Time);

    /// <summary>The first and last bins that a span of time with no row in it touches.</summary>
    public (int First, int Last) BinsOf(double from, double to) => (BinAt(from), BinAt(to));

    /// <summary>How much of such a span lies in one of those bins.</summary>
    public double TimeIn(int bin, double from, double to) => network.TimeIn(bin, State.Time, from, to);
}
