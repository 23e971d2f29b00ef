using System.Runtime.CompilerServices;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Text;

namespace Hawkline.Data.Online;

/// <summary>
/// An online filter that takes an order book's messages. They go through the classifier, the columns and the learnt encodings
/// that files go through, with the model's own scheme. Messages with one timestamp form one update, which counts once it has ended.
/// </summary>
public sealed class BookFilter : OnlineFilter
{
    private readonly LatestBookRow _row;
    private readonly BookClassifier _classifier;
    private readonly Func<BookRow, int> _typeOf;

    /// <summary>The model's code for each of the scheme's types.</summary>
    private readonly int[] _codes;

    private long _latest = long.MinValue;
    private int _latestType = EventSeries.NoType;

    /// <summary>Starts a filter with no history. The first update only sets the book.</summary>
    /// <exception cref="ArgumentException">The feed's units, tick or levels are out of range.</exception>
    /// <exception cref="InputException">The model's types are not a scheme's, or it reads a column that this feed lacks.</exception>
    public BookFilter(HawkesModel model, BookFeed feed)
        : this(model ?? throw new ArgumentNullException(nameof(model)), new Wiring(feed)) { }

    private BookFilter(HawkesModel model, Wiring wiring)
        : base(model, wiring.Columns, 0, Machine.Widest)
    {
        Scheme scheme = Scheme.Named(
            model.Data.Scheme ?? Scheme.All.FirstOrDefault(each => wiring.Row.Levels > 0 && each.Types.All(model.Types.Contains))?.Name,
            hasQuotes: wiring.Row.Levels > 0
        );
        _codes = Array.ConvertAll(scheme.Types, new NameIndex(model.Types).Of);
        if (_codes.Contains(-1))
        {
            throw new InputException(
                $"The model's types are {Words.List(model.Types)}, and the scheme {scheme.Name} gives {Words.List(scheme.Types)}. "
                    + "Fit the model to an order book, or feed its events to an EventFilter."
            );
        }

        (_row, _typeOf, wiring.Filter) = (wiring.Row, scheme.TypeOf, this);
        _classifier = new BookClassifier(model.Data.Hidden, new RowCounts(), _row);
    }

    /// <summary>The type of the update at <see cref="OnlineFilter.Time"/>, or null if it only moved the book.</summary>
    public string? LatestType => _latestType < 0 ? null : Types[_latestType];

    /// <summary>Takes a message. If its timestamp is later than the last one's, it ends the update before it.</summary>
    /// <exception cref="ArgumentException">Its timestamp is before the last message's.</exception>
    /// <exception cref="InputException">The book has a label that the model lacks.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BookMessage message)
    {
        _latest = message.Time >= _latest ? message.Time : throw OutOfOrder(message);
        _classifier.Add(message);
    }

    /// <summary>Takes a message, and the sizes at the second and third levels after it.</summary>
    /// <exception cref="ArgumentException">Its timestamp is before the last message's.</exception>
    /// <exception cref="InputException">The book has a label that the model lacks.</exception>
    public void Add(in BookMessage message, in Depth depth)
    {
        _latest = message.Time >= _latest ? message.Time : throw OutOfOrder(message);
        _classifier.Add(message, depth);
    }

    /// <summary>Ends the update now, where the feed says that no more messages have its timestamp.</summary>
    /// <exception cref="InputException">The book has a label that the model lacks.</exception>
    public void EndUpdate() => _classifier.Close();

    private ArgumentException OutOfOrder(in BookMessage message) =>
        new($"The message's time is {Words.Count(message.Time)} ns, before the last one's {Words.Count(_latest)}.", nameof(message));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeRow()
    {
        BookRow row = _row[0];
        _latestType = row.Kind != Level1.None && _typeOf(row) is >= 0 and int type ? _codes[type] : EventSeries.NoType;
        Update(_row.TimeAt(0), _latestType, row.Halted);
    }

    /// <summary>The live row and its columns, which have to exist before the filter that reads them.</summary>
    private sealed class Wiring
    {
        public Wiring(BookFeed feed)
        {
            ArgumentNullException.ThrowIfNull(feed);
            if (
                feed is not { UnitsPerCurrency: > 0, Tick: > 0, Levels: >= 0 and <= Depth.MostLevels }
                || !(feed.Session.From < feed.Session.To)
            )
            {
                throw new ArgumentException(
                    "Give units and a tick above 0, from 0 to 3 levels, and a session that ends after it starts.",
                    nameof(feed)
                );
            }

            Row = new LatestBookRow(feed.Levels, () => Filter!.TakeRow());
            var units = new BookUnits(feed.UnitsPerCurrency) { Session = feed.Session };
            Columns = BookColumns.Of(Row, units, (double)(feed.Tick * feed.UnitsPerCurrency), halts: true);
        }

        public LatestBookRow Row { get; }

        public Column[] Columns { get; }

        public BookFilter? Filter { get; set; }
    }
}
