using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Books;

/// <summary>
/// Makes the series that a market model's intensities are fitted to and scored on: its kinds of event, with <see cref="BookInputs"/>.
/// </summary>
internal sealed class OrderSeries(EventSeries episode, BookReplay replay, CancellationToken cancellation)
{
    private readonly List<double> _times = [];
    private readonly List<short> _codes = [];
    private readonly List<bool> _halted = [];
    private readonly List<float>[] _columns = Array.ConvertAll(BookInputs.NamesFor(replay.Book.View), _ => new List<float>());

    public BookState Book => replay.Book;

    /// <summary>The episode as a model with this view sees it. One that is such a series already is returned as it is.</summary>
    /// <exception cref="InputException">The episode has no order book, or too few levels.</exception>
    public static EventSeries Of(EventSeries episode, BookView view)
    {
        if (BookInputs.NamesFor(view).All(episode.HasColumn))
        {
            return episode;
        }

        var rows = new OrderSeries(episode, Replay(episode, view), CancellationToken.None);
        rows.PlayUntil(long.MaxValue, listener: null);
        return rows.ToSeries();
    }

    /// <exception cref="InputException">The episode has no order book, or too few levels.</exception>
    public static BookReplay Replay(EventSeries episode, BookView view)
    {
        var tape = OrderTape.Of(episode);
        return tape.Levels >= view.Levels && !(view.Reach > 1 && tape.IsFromQuotes)
            ? new BookReplay(episode, tape, view)
            : throw new InputException(
                $"{episode.Name} was read with {Words.Count(tape.Levels, "level")} of its book, and the model follows "
                    + $"{(view.AllOrders ? "all orders" : Words.Count(view.Levels))}. Give a file of that depth, read with "
                    + $"{OptionName.Events.With("orders")}, or fit 'market levels={Words.Exact(tape.Levels)}'."
            );
    }

    /// <summary>Adds the rows before a time.</summary>
    public void PlayUntil(long time, BookListener? listener)
    {
        (double[] values, long origin, replay.Listener) = (new double[_columns.Length], OrderTape.Nanoseconds(episode.Origin), listener);
        while (replay.NextTime < time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (replay.Step())
            {
                _times.Add((Book.Trend.Time - origin) / (double)Stamp.Second);
                _codes.Add((short)Book.Trend.Kind);
                _halted.Add(replay.IsHalted);
                BookInputs.Write(Book, values);
                for (int column = 0; column < values.Length; column++)
                {
                    _columns[column].Add((float)values[column]);
                }
            }
        }
    }

    /// <summary>The series, once the rest of the window is played.</summary>
    public EventSeries ToSeries()
    {
        PlayUntil(OrderTape.Nanoseconds(episode.Window.To) + 1, listener: null);
        (int rows, bool[] halted) = (_times.Count, [.. _halted]);
        List<Column> columns =
            [.. BookInputs.NamesFor(Book.View).Zip(_columns, (name, column) => new NumberColumn(name, rows, row => column[row]))];
        if (halted.Contains(true))
        {
            columns.Add(new NumberColumn(EventSeries.HaltedColumn, rows, row => halted[row] ? 1 : 0));
        }

        return new EventSeries(
            episode.Name, episode.Origin, [.. _times], [.. _codes], OrderKind.Names[..Book.View.Kinds], columns, episode.Window
        )
        {
            Date = episode.Date,
        };
    }
}
