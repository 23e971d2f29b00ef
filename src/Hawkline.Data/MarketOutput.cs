using Hawkline.Books;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>
/// Gives a simulated market's messages to the classifier that reads real ones, and to a LOBSTER pair, so that the table and the pair
/// have the same events.
/// </summary>
internal sealed class MarketOutput : BookListener
{
    private const int BatchEvents = 1 << 15;

    /// <summary>The latest time that the reader of LOBSTER's files takes.</summary>
    private const decimal LatestLobsterTime = 1_000_000;

    private readonly MarketPath _path;
    private readonly BookView _view;
    private readonly BatchBookRows _rows;
    private readonly BookClassifier _classifier;
    private readonly BookUnits _units;
    private readonly decimal _origin;
    private readonly long _zero,
        _unitsPerTick;
    private readonly double _lotsPerUnit;
    private LobsterWriter? _lobster;

    public MarketOutput(MarketPath path, EventSeries? history)
    {
        (_path, _view) = (path, path.Flow.Book.View);
        _rows = new BatchBookRows(Math.Min(_view.Levels, Depth.MostLevels));
        _classifier = new BookClassifier(hidden: false, new RowCounts(), _rows);
        _origin = Math.Abs(path.Window.From) < LatestLobsterTime ? 0 : Math.Floor(path.Window.From / Stamp.Day) * Stamp.Day;
        (_zero, _unitsPerTick, _lotsPerUnit) = (
            OrderTape.Nanoseconds(_origin),
            (long)(_view.Tick * MarketCells.PerCurrency),
            (double)(1 / _view.Lot)
        );

        // The column time_of_day spans the hours that it does in the history, and otherwise the whole day.
        var stocks = BookUnits.UsEquities(MarketCells.PerCurrency);
        bool isStock = history is { Rows: > 0 }
            && history.TryGetColumn("time_of_day", out Column? column)
            && column.NumberAt(history.Rows - 1) == stocks.TimeOfDay(history.Times[^1]);
        _units = isStock ? stocks : new BookUnits(MarketCells.PerCurrency);
    }

    /// <summary>The orders, cancellations and executions so far.</summary>
    public long Messages { get; private set; }

    /// <summary>Writes the pair while <paramref name="run"/> reads <see cref="Batches"/>.</summary>
    /// <exception cref="InputException">LOBSTER's form cannot hold the market, or the folder is a file.</exception>
    public LobsterPair WriteLobster(string folder, DateOnly? date, Action run)
    {
        string? fault =
            folder.Length == 0 || File.Exists(folder) ? $"{Words.Quote(folder)} is no folder. Give one"
            : _view.Lot != 1 || _view.Tick * LobsterReader.UnitsPerDollar % 1 != 0 || _path.Flow.Book.Bid.Price <= 0
                ? "LOBSTER has whole sizes, and positive prices in steps of 0.0001, and this market does not. Write a table only"
            : _path.Window is not { From: >= 0, To: <= LatestLobsterTime }
                ? "LOBSTER's times are seconds after midnight. Simulate within a day"
            : null;
        if (fault is not null)
        {
            throw new InputException($"{OptionName.Lobster} cannot be written: {fault}.");
        }

        Directory.CreateDirectory(folder);
        LobsterPair pair = LobsterWriter.PairIn(folder, date, _path.Window, _view.Levels);
        LobsterWriter.Write(pair, _view.Tick, _view.Levels, writer =>
        {
            _lobster = writer;
            run();
        });
        return pair;
    }

    /// <summary>Runs the path. A batch is good only until the next is asked for.</summary>
    public IEnumerable<EventSeries> Batches(IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        // A reader takes a first message only to set the book, so the last order at the best bid is shown arriving.
        BookState book = _path.Flow.Book;
        book.Orders.TryGetEnd(onBid: true, book.Bid.Price, back: true, out Order last);
        OnMessage(new OrderMessage(_path.Flow.Time, OrderChange.Add, last.Id, OnBid: true, last.Price, last.Size), isGone: false, book);
        _path.Flow.Exchange.Listener = this;
        do
        {
            for (int events = 0; events < BatchEvents && _path.Step(); events++)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            _classifier.Close();
            IEnumerable<int> rows = Enumerable.Range(0, _rows.Count);
            (double[] times, short[] codes) = ([.. rows.Select(_rows.TimeAt)], [.. rows.Select(row => (short)_rows[row].Kind)]);
            Column[] columns = BookColumns.Of(_rows, _units, _unitsPerTick, halts: false);
            yield return new EventSeries("the simulated series", _origin, times, codes, Scheme.Level1Names, columns, _path.Window);
            _rows.Clear();
            progress?.Report(_path.Progress);
        } while (!_path.IsDone);
    }

    public override void OnMessage(in OrderMessage message, bool isGone, BookState book)
    {
        Messages++;
        _lobster?.Write(message, isGone, book.Orders);
        BookAction action = message.Change switch
        {
            OrderChange.Add => BookAction.Add,
            OrderChange.Cancel => BookAction.Cancel,
            _ => BookAction.Execute,
        };
        Quotes ticks = book.Orders.Quotes(_lotsPerUnit);
        Quotes quotes = ticks with { Bid = ticks.Bid * _unitsPerTick, Ask = ticks.Ask * _unitsPerTick };
        _classifier.Add(
            new BookMessage(
                message.Time - _zero, action, message.OnBid, message.Price * _unitsPerTick, message.Size / _lotsPerUnit, quotes
            ),
            _rows.Levels > 1 ? book.Orders.Depth() : default
        );
    }
}
