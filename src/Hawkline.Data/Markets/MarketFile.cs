using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>An open file of trades or of quotes.</summary>
internal sealed class MarketFile : IDisposable
{
    private readonly MarketLayout _layout;
    private readonly Reading _reading;
    private readonly RowReader _file;
    private readonly DataRows _rows;
    private readonly MarketCells _cells;
    private readonly (int Suffix, int Sequence) _extra;
    private readonly int[] _depth;
    private TimeColumn? _times;

    public MarketFile(MarketLayout layout, Reading reading)
    {
        string[] names = layout.Names;
        (_layout, _reading, _depth, _file) = (layout, reading, layout.DepthColumns, RowFiles.Open(layout.Source, reading));
        (_rows, _cells) = (DataRows.After(_file, layout.HeaderRows, names, layout[Role.Time], reading), new MarketCells(_file, names));
        _extra = (ColumnNames.FindAny(names, "symsuffix"), ColumnNames.FindAny(names, "updateid"));
    }

    /// <summary>Whether the times count from 1970, which is known once one has been read.</summary>
    public bool IsDated => _times is { HasStamps: true } or { IsUnix: true };

    /// <summary>The offset from UTC that the last time stated, or 0.</summary>
    public int Offset => _times?.Offset ?? 0;

    public ReadOnlySpan<char> Symbol =>
        MarketWords.IsMissing(Cell(_extra.Suffix))
            ? Cell(_layout[Role.Symbol])
            : $"{Cell(_layout[Role.Symbol])}.{Cell(_extra.Suffix)}";

    public ReadOnlySpan<char> Exchange => _layout.Dialect.Exchange(Cell(_layout[Role.Exchange]));

    /// <summary>What orders the rows of one timestamp, where the file has such a number.</summary>
    public long? Sequence => long.TryParse(Cell(_extra.Sequence), CultureInfo.InvariantCulture, out long number) ? number : null;

    /// <summary>Why the row's trade is none, or null if it is one.</summary>
    public string? ReasonToSkip =>
        _layout.Dialect.ReasonToSkip(_file)
        ?? (
            _cells.IsMissing(_layout[Role.Price]) ? "noPrice"
            : Size > 0 ? null
            : "noVolume"
        );

    public RowKind Kind =>
        _layout.KindColumn >= 0 ? KindByName
        : !_layout.IsMixed ? (_layout.IsTrades ? RowKind.Trade : RowKind.Quote)
        : ReasonToSkip is not null ? RowKind.Quote
        : Quotes is var quotes && QuoteCells.SaysAnything(quotes) ? RowKind.TradeAndQuote
        : RowKind.Trade;

    /// <summary>Whether a side has been named bid or ask, and not buy or sell.</summary>
    public bool NamesSidesOfBook { get; private set; }

    public long Price => _cells.Price(_layout[Role.Price]);

    /// <summary>Without sizes, every trade and every queue is 1.</summary>
    public double Size => SizeOf(Role.Size);

    /// <summary>The quotes as they are written, for <see cref="QuoteCells"/> to read.</summary>
    public Quotes Quotes
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => new(PriceOf(Role.Bid), PriceOf(Role.Ask), QueueOf(Role.BidSize), QueueOf(Role.AskSize));
    }

    public Depth Depth => new(_cells.Size(_depth[0]), _cells.Size(_depth[1]), _cells.Size(_depth[2]), _cells.Size(_depth[3]));

    private RowKind KindByName =>
        MarketWords.Kind(_file[_layout.KindColumn]) switch
        {
            RowKind.Trade => RowKind.Trade,
            RowKind.Quote when _layout is { IsMixed: true, HasBidAndAsk: true } => RowKind.Quote,
            (RowKind.Bid or RowKind.Ask) and RowKind side when _layout.IsMixed => side,
            _ => RowKind.Other,
        };

    /// <summary>Each row's symbol or exchange, in a pass of its own.</summary>
    public static IEnumerable<string> Each(IEnumerable<MarketLayout> layouts, Role role, Reading reading)
    {
        foreach (MarketLayout layout in layouts.Where(layout => layout.Has(role)))
        {
            using var file = new MarketFile(layout, reading.Quiet());
            while (file.MoveNext())
            {
                yield return (role == Role.Symbol ? file.Symbol : file.Exchange).ToString();
            }
        }
    }

    public bool MoveNext() => _rows.MoveNext();

    public long Time()
    {
        int column = _layout[Role.Time];
        if (_layout.Dialect.Time(_file, column, _cells) is { } time)
        {
            return time;
        }

        return (
            _times ??= new TimeColumn(_layout.Source, _file, _layout.Names, column, _rows.TimeUnit, _reading, _layout.IsVendors)
        ).Nanoseconds();
    }

    /// <summary>1 if the buyer was the aggressor, −1 if the seller was, and 0 if the row does not say.</summary>
    public int Sign()
    {
        if (_layout.SideRole is not { } role)
        {
            return 0;
        }

        ReadOnlySpan<char> cell = _file[_layout[role]];
        int sign = (role == Role.BuyerMaker ? MarketWords.BuyerMaker(cell) : MarketWords.Side(cell)) ?? throw NotASide(role);
        NamesSidesOfBook = NamesSidesOfBook || (role == Role.Side && MarketWords.IsSideOfBook(cell));
        return role == Role.MakerSide ? -sign : sign;
    }

    /// <summary>The quotes of a row that has one side's in its columns of price and size.</summary>
    public Quotes OneSide(RowKind side) =>
        side == RowKind.Bid
            ? new Quotes(PriceOf(Role.Price), QuoteCells.NoPrice, QueueOf(Role.Size), double.NaN)
            : new Quotes(QuoteCells.NoPrice, PriceOf(Role.Price), double.NaN, QueueOf(Role.Size));

    public void Dispose() => _file.Dispose();

    private InputException NotASide(Role role)
    {
        (string option, string wanted) = role switch
        {
            Role.BuyerMaker => ("buyer_maker", "true or false"),
            Role.MakerSide => ("maker_side", "the resting order's side as buy or sell, bid or ask, or 1 or -1"),
            _ => ("side", "the aggressor's side as buy or sell, or 1 or -1"),
        };
        ReadOnlySpan<char> cell = _file[_layout[role]];
        bool mayBeOrders =
            MarketWords.IsRemoval(cell.ToString()) || (!_layout.IsNamedSo && ColumnNames.FindAny(_layout.Names, "orderid", "action") >= 0);
        return _file.Fault(
            $"column {Words.Quote(_layout.Names[_layout[role]])} holds {Words.Quote(cell)}. Write {wanted}."
                + (mayBeOrders ? "" : $" If every row is a trade, {OptionName.Map} {option}= signs them by their prices instead.")
        );
    }

    private ReadOnlySpan<char> Cell(int column) => column < 0 ? default : _file[column];

    private double SizeOf(Role role) => _layout.Has(role) ? _cells.Size(_layout[role]) : 1;

    /// <summary>One side's sizes are of no use without the other's.</summary>
    private double QueueOf(Role role) =>
        role != Role.Size && !(_layout.Has(Role.BidSize) && _layout.Has(Role.AskSize)) ? 1
        : SizeOf(role) is var size && size == 0 && _cells.IsMissing(_layout[role]) ? double.NaN
        : size;

    private long PriceOf(Role role) =>
        !_layout.Has(role) || _cells.IsMissing(_layout[role]) ? QuoteCells.NoPrice : _cells.Price(_layout[role]);
}

/// <summary>What a row of trades and quotes holds.</summary>
internal enum RowKind
{
    Other,
    Trade,
    Quote,

    /// <summary>A trade, and the quotes after it.</summary>
    TradeAndQuote,

    /// <summary>The best bid, in the columns of price and size.</summary>
    Bid,

    /// <summary>The best ask, in the columns of price and size.</summary>
    Ask,
}
