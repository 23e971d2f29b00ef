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

    /// <summary>The model's code for each <see cref="Case"/>.</summary>
    private readonly int[] _codes = new int[Case((Level1)Scheme.Level1Names.Length, -1, large: false)];

    private InputException? _refusal;
    private long _latest = long.MinValue;
    private int _latestType = EventSeries.NoType;

    /// <summary>Starts a filter with no history. The first update only sets the book.</summary>
    /// <exception cref="ArgumentException">The feed's units, tick or levels are out of range.</exception>
    /// <exception cref="InputException">The model's types are not a scheme's, or it reads a column that this feed lacks.</exception>
    public BookFilter(HawkesModel model, BookFeed feed)
        : this(model ?? throw new ArgumentNullException(nameof(model)), feed, new LatestBookRow(Checked(feed).Levels)) { }

    private BookFilter(HawkesModel model, BookFeed feed, LatestBookRow row)
        : base(model, ColumnsOf(row, feed), 0, Execution.Widest)
    {
        Scheme scheme = Scheme.Named(
            model.Data.Scheme ?? Scheme.All.FirstOrDefault(each => row.Levels > 0 && each.Types.All(model.Types.Contains))?.Name,
            hasQuotes: row.Levels > 0
        );
        int[] codes = Array.ConvertAll(scheme.Types, new NameIndex(model.Types).Of);
        if (codes.Contains(-1))
        {
            throw new InputException(
                $"The model's types are {Words.List(model.Types)}, and the scheme {scheme.Name} gives {Words.List(scheme.Types)}. "
                    + "Fit the model to an order book, or feed its events to an EventFilter."
            );
        }

        foreach (BookRow each in Cases())
        {
            int type = each.Kind == Level1.None ? EventSeries.NoType : scheme.TypeOf(each);
            _codes[Case(each.Kind, each.TradeSign, each.IsLarge)] = type < 0 ? EventSeries.NoType : codes[type];
        }

        (_row, row.Changed, _classifier) = (row, TakeRow, new BookClassifier(model.Data.Hidden, new RowCounts(), row));
    }

    /// <summary>The type of the update at <see cref="OnlineFilter.Time"/>, or null if it only moved the book.</summary>
    public string? LatestType => _latestType < 0 ? null : Types[_latestType];

    /// <summary>Takes a message. If its timestamp is later than the last one's, it ends the update before it.</summary>
    /// <exception cref="ArgumentException">Its timestamp is before the last message's.</exception>
    /// <exception cref="InputException">
    /// The update that ended has a label that the model lacks. It is left out of the intensities, and the filter can go on.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BookMessage message)
    {
        _latest = message.Time >= _latest ? message.Time : throw OutOfOrder(message);
        _classifier.Add(message);
        ThrowIfRefused();
    }

    /// <summary>Takes a message, and the sizes at the second and third levels after it.</summary>
    /// <inheritdoc cref="Add(in BookMessage)" path="/exception"/>
    public void Add(in BookMessage message, in Depth depth)
    {
        _latest = message.Time >= _latest ? message.Time : throw OutOfOrder(message);
        _classifier.Add(message, depth);
        ThrowIfRefused();
    }

    /// <summary>Ends the update now, where the feed says that no more messages have its timestamp.</summary>
    /// <exception cref="InputException">The update has a label that the model lacks. It is left out, and the filter can go on.</exception>
    public void EndUpdate()
    {
        _classifier.Close();
        ThrowIfRefused();
    }

    private static BookFeed Checked(BookFeed feed)
    {
        ArgumentNullException.ThrowIfNull(feed);
        return feed is { UnitsPerCurrency: > 0, Tick: > 0, Levels: >= 0 and <= Depth.MostLevels } && feed.Session.From < feed.Session.To
            ? feed
            : throw new ArgumentException(
                "Give units and a tick above 0, from 0 to 3 levels, and a session that ends after it starts.",
                nameof(feed)
            );
    }

    private static Column[] ColumnsOf(LatestBookRow row, BookFeed feed) =>
        BookColumns.Of(
            row,
            new BookUnits(feed.UnitsPerCurrency) { Session = feed.Session },
            (double)(feed.Tick * feed.UnitsPerCurrency),
            halts: true
        );

    /// <summary>Numbers all that a scheme can tell apart, since a look-up is quicker than its rule.</summary>
    private static int Case(Level1 kind, int tradeSign, bool large) => (6 * (kind - Level1.None)) + (2 * (tradeSign + 1)) + (large ? 1 : 0);

    private static IEnumerable<BookRow> Cases() =>
        from kind in Enum.GetValues<Level1>()
        from sign in Enumerable.Range(-1, 3)
        from large in Enumerable.Range(0, 2)
        select default(BookRow) with { Kind = kind, TradeSign = (sbyte)sign, IsLarge = large == 1 };

    private ArgumentException OutOfOrder(in BookMessage message) =>
        new($"The message's time is {Words.Count(message.Time)} ns, before the last one's {Words.Count(_latest)}.", nameof(message));

    /// <summary>The classifier has to finish its call, so a refusal waits until then.</summary>
    private void TakeRow()
    {
        ref readonly BookRow row = ref _row.Row;
        int type = _codes[Case(row.Kind, row.TradeSign, row.IsLarge)];
        try
        {
            Update(_row.TimeAt(0), type, row.Halted);
            _latestType = type;
        }
        catch (InputException refusal)
        {
            _refusal = refusal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ThrowIfRefused()
    {
        if (_refusal is { } refusal)
        {
            _refusal = null;
            throw refusal;
        }
    }
}
