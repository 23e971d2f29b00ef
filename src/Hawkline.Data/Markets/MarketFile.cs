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
        Cell(_extra.Suffix).IsEmpty ? Cell(_layout[Role.Symbol]) : $"{Cell(_layout[Role.Symbol])}.{Cell(_extra.Suffix)}";

    public ReadOnlySpan<char> Exchange => _layout.Dialect.Exchange(Cell(_layout[Role.Exchange]));

    /// <summary>What orders the rows of one timestamp, where the file has such a number.</summary>
    public long? Sequence => long.TryParse(Cell(_extra.Sequence), CultureInfo.InvariantCulture, out long number) ? number : null;

    public string? ReasonToSkip => _layout.Dialect.ReasonToSkip(_file);

    public long Price => _cells.Price(_layout[Role.Price]);

    /// <summary>Without sizes, every trade and every queue is 1.</summary>
    public double Size => SizeOf(Role.Size);

    /// <summary>A side whose price is missing or zero is empty.</summary>
    public Quotes Quotes
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            (long bid, long ask) = (PriceOf(Role.Bid), PriceOf(Role.Ask));
            return new Quotes(bid, ask, bid == 0 ? 0 : SizeOf(Role.BidSize), ask == 0 ? 0 : SizeOf(Role.AskSize));
        }
    }

    public Depth Depth => new(_cells.Size(_depth[0]), _cells.Size(_depth[1]), _cells.Size(_depth[2]), _cells.Size(_depth[3]));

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
        bool maker = _layout.Has(Role.BuyerMaker);
        int column = _layout[maker ? Role.BuyerMaker : Role.Side];
        ReadOnlySpan<char> cell = Cell(column);
        Span<char> word = stackalloc char[16];
        return (ReadOnlySpan<char>)word[..Math.Max(0, cell.ToLowerInvariant(word))] switch
        {
            _ when cell.Length > word.Length => throw _cells.Wrong(column, "buy or sell"),
            "true" or "1" when maker => -1,
            "false" or "0" when maker => 1,
            "buy" or "b" or "buyer" or "1" or "+1" or "1.0" when !maker => 1,
            "sell" or "s" or "seller" or "-1" or "-1.0" when !maker => -1,
            "" or "unknown" or "n" or "none" or "na" or "nan" or "0" or "0.0" => 0,
            _ => throw _file.Fault(
                $"column {Words.Quote(_layout.Names[column])} holds {Words.Quote(cell)}. "
                    + $"Write {(maker ? "true or false" : "the aggressor's side as buy or sell, or 1 or -1")}. "
                    + $"To sign trades by their prices instead, give --map {(maker ? "buyer_maker" : "side")}=."
            ),
        };
    }

    public void Dispose() => _file.Dispose();

    private ReadOnlySpan<char> Cell(int column) => column < 0 ? default : _file[column];

    private double SizeOf(Role role) => _layout.Has(role) ? _cells.Size(_layout[role]) : 1;

    private long PriceOf(Role role) => !_layout.Has(role) || _cells.IsMissing(_layout[role]) ? 0 : _cells.Price(_layout[role]);
}
