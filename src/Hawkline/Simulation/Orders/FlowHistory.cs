using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.History;

namespace Hawkline.Simulation.Orders;

/// <summary>Gives the rows of a book, real or simulated, to a market model's history factor.</summary>
internal sealed class FlowHistory(MarketPlan plan)
{
    private readonly double[] _inputs = new double[BookInputs.NamesFor(plan.Book.View).Length],
        _columns = new double[plan.Columns.Length];
    private long? _origin;

    /// <summary>Null for a Poisson book.</summary>
    public HistoryState? State { get; } = plan.Network is { } network ? new HistoryState(network) : null;

    /// <summary>The time of the latest row that counts, or null.</summary>
    public long? Time { get; private set; }

    /// <summary>Takes the row that the book has just finished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(BookState book)
    {
        (long time, int kind) = (book.Trend.Time, book.Trend.Kind);
        if (State is not null)
        {
            BookInputs.Write(book, _inputs);
            for (int column = 0; column < _columns.Length; column++)
            {
                _columns[column] = _inputs[plan.Columns[column]];
            }
        }

        Time = State?.Add((time - (_origin ??= time)) * 1e-9, kind < 0 ? -1 : plan.HistoryKinds[kind], _columns) == false ? Time : time;
    }

    public void CopyFrom(FlowHistory other)
    {
        (_origin, Time) = (other._origin, other.Time);
        State?.CopyFrom(other.State!);
    }
}
