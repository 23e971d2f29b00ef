using Hawkline.Events;

namespace Hawkline.Prices;

/// <summary>The adjusted price of one path, half a tick for each move, from zero at the start of its window.</summary>
/// <param name="moves">A series of the types up and down, from <see cref="PriceSigns.Moves"/>.</param>
internal sealed class PricePath(EventSeries moves)
{
    public EventSeries Moves => moves;

    private double Length => moves.To - moves.From;

    /// <summary>The moves up and the moves down in each of some equal parts of the window.</summary>
    public (int Up, int Down)[] Counts(int parts)
    {
        var counts = new (int Up, int Down)[parts];
        for (int row = moves.FirstRow, end = moves.EndRow; row < end; row++)
        {
            ref (int Up, int Down) part = ref counts[Math.Min(parts - 1, (int)((moves.Times[row] - moves.From) / Length * parts))];
            part = (part.Up + (moves.Codes[row] == 0 ? 1 : 0), part.Down + (moves.Codes[row] == 1 ? 1 : 0));
        }

        return counts;
    }

    /// <summary>The sum of squared returns over whole periods, in ticks² per second: one point of the signature plot.</summary>
    public double RealisedVariance(double period)
    {
        (double periods, double current, double move, double sum) = (Math.Floor(Length / period), 0, 0, 0);
        ReadOnlySpan<double> times = moves.Times;
        ReadOnlySpan<short> codes = moves.Codes;
        for (int row = moves.FirstRow, end = moves.RowsBefore(moves.From + (periods * period)); row < end; row++)
        {
            if (Math.Floor((times[row] - moves.From) / period) is double index && index != current)
            {
                (sum, move, current) = (sum + (move * move), 0, index);
            }

            move += codes[row] == EventSeries.NoType ? 0 : PriceSigns.HalfTick - codes[row];
        }

        return (sum + (move * move)) / (periods * period * moves.ObservedTime / Length);
    }

    /// <summary>The wait between moves that one in a hundred is shorter than, ties aside. NaN with no wait.</summary>
    public double ShortWait()
    {
        List<double> waits = [];
        double last = double.NaN;
        for (int row = moves.FirstRow, end = moves.EndRow; row < end && waits.Count < 1_000_000; row++)
        {
            if (moves.Codes[row] != EventSeries.NoType)
            {
                waits.AddRange(moves.Times[row] > last ? [moves.Times[row] - last] : []);
                last = moves.Times[row];
            }
        }

        waits.Sort();
        return waits.Count == 0 ? double.NaN : waits[waits.Count / 100];
    }
}
