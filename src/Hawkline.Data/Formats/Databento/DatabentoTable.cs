using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>
/// Reads Databento's records from CSV or Parquet. Prices are decimals or whole billionths, and times are ISO stamps or Unix nanoseconds.
/// </summary>
internal sealed class DatabentoTable : IDatabentoFile
{
    private static readonly string[] LevelNames = ["bid_px", "bid_sz", "ask_px", "ask_sz"];

    private readonly Source _source;
    private readonly Reading _reading;
    private readonly RowReader _file;
    private readonly string[] _names;
    private readonly DataRows _rows;
    private readonly MarketCells _cells;
    private readonly (int Event, int Receive, int Instrument, int Publisher, int Symbol) _head;
    private readonly (int Action, int Side, int Price, int Size, int Flags, int Order) _body;

    /// <summary>The columns of <see cref="LevelNames"/> for each level that is read.</summary>
    private readonly int[] _levels;
    private readonly bool _inBillionths,
        _wereFloats;
    private (TimeColumn Event, TimeColumn Receive)? _times;
    private string _symbol = "";

    public DatabentoTable(Source source, int header, string[] names, int levels, Reading reading)
    {
        (_source, _reading, _names) = (source, reading, names);
        int Optional(string name) => ColumnNames.FindAny(_names, ColumnNames.Bare(name));
        int Needed(string name) =>
            Optional(name) is >= 0 and int index
                ? index
                : throw InputException.At(
                    source.Name,
                    $"this is Databento's layout without the column {Words.Quote(name)}. Save it with all its columns."
                );
        _head = (Needed("ts_event"), Optional("ts_recv"), Optional("instrument_id"), Optional("publisher_id"), Optional("symbol"));
        _body = (Needed("action"), Needed("side"), Needed("price"), Needed("size"), Optional("flags"), Optional("order_id"));
        _levels = [.. Enumerable.Range(0, levels).SelectMany(level => LevelNames.Select(name => Needed($"{name}_0{Words.Exact(level)}")))];
        int[] prices = [_body.Price, Optional("bid_px_00"), Optional("ask_px_00")];
        _inBillionths = AreBillionths(header, prices);
        _wereFloats = !_inBillionths && SinglePrecision.Shows(source, header + 1, prices, reading);
        _file = RowFiles.Open(source, reading);
        (_rows, _cells) = (DataRows.After(_file, header + 1, _names, _head.Event, reading), new MarketCells(_file, _names));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out DatabentoRecord record)
    {
        if (!_rows.MoveNext())
        {
            record = default;
            return false;
        }

        (TimeColumn eventTimes, TimeColumn receiveTimes) = _times ??= (
            Times(_head.Event),
            Times(_head.Receive < 0 ? _head.Event : _head.Receive)
        );
        ReadOnlySpan<char> symbol =
            _head.Symbol >= 0 && !_file[_head.Symbol].IsEmpty ? _file[_head.Symbol]
            : _head.Instrument >= 0 ? _file[_head.Instrument]
            : "";
        record = new DatabentoRecord
        {
            Symbol = _symbol = symbol.SequenceEqual(_symbol) ? _symbol : symbol.ToString(),
            Instrument = (uint)Whole(_head.Instrument),
            Publisher = (int)Whole(_head.Publisher),
            EventTime = _cells.IsMissing(_head.Event) || _file[_head.Event] is "18446744073709551615" ? -1 : eventTimes.Nanoseconds(),
            ReceiveTime = receiveTimes.Nanoseconds(),
            Action = _file[_body.Action] is [char action] ? char.ToUpperInvariant(action) : '?',
            Side =
                _file[_body.Side] is [char side] ? char.ToUpperInvariant(side)
                : _cells.IsMissing(_body.Side) ? 'N'
                : '?',
            Price = Price(_body.Price),
            Size = _cells.Size(_body.Size),
            Flags = _body.Flags < 0 ? DatabentoRecord.Last : (int)Whole(_body.Flags),
            Order = _levels.Length == 0 ? Whole(_body.Order) : 0,
        };
        if (_levels.Length > 0)
        {
            (long bid, long ask) = (Price(_levels[0]), Price(_levels[2]));
            (bool noBid, bool noAsk) = (bid == DatabentoRecord.NoPrice, ask == DatabentoRecord.NoPrice);
            record.Quotes = new Quotes(noBid ? 0 : bid, noAsk ? 0 : ask, noBid ? 0 : SizeAt(1), noAsk ? 0 : SizeAt(3));
            record.Depth = new Depth(SizeAt(5), SizeAt(7), SizeAt(9), SizeAt(11));
        }

        return true;
    }

    public InputException Fault(string problem) => _file.Fault(problem);

    public void Dispose() => _file.Dispose();

    private static bool IsNoPrice(ReadOnlySpan<char> cell) =>
        MarketWords.IsMissing(cell) || cell is "9223372036854775807" or ['9', '.', '2', '2', .., 'e' or 'E', '+', '1', '8'];

    /// <summary>The vendor's numeric times are nanoseconds, which needs no note.</summary>
    private TimeColumn Times(int column) => new(_source, _file, _names, column, unitRow: null, _reading, isVendors: true);

    private double SizeAt(int place) => place < _levels.Length ? _cells.Size(_levels[place]) : 0;

    private ulong Whole(int column) =>
        column < 0 ? 0
        : ulong.TryParse(_file.Number(column), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out ulong value) ? value
        : throw _cells.Wrong(column, "a whole number with all its digits");

    private long Price(int column) =>
        IsNoPrice(_file[column]) ? DatabentoRecord.NoPrice
        : _wereFloats ? _cells.PriceOfFloat(column)
        : _cells.Price(column, _inBillionths ? 1 : MarketCells.PerCurrency);

    /// <summary>No decimal price is a billion. In billionths none is below a hundredth of a cent, and no tick is below a hundred.</summary>
    private bool AreBillionths(int header, int[] columns)
    {
        static double Value(string cell) => !IsNoPrice(cell) && Words.TryNumber(cell, out double price) ? Math.Abs(price) : 0;
        IEnumerable<string> all = FirstRows.Of(_source, header + 1, columns, _reading).SelectMany(row => row);
        string[] cells = [.. all.Where(cell => Value(cell) > 0).Take(FirstRows.Enough)];
        double[] prices = Array.ConvertAll(cells, Value);
        bool hasPoint = cells.Any(cell => cell.Contains(".00", StringComparison.Ordinal));
        double largest = prices.DefaultIfEmpty().Max();
        if (largest is < 1e5 or >= 1e9 || !prices.All(price => price % 100 == 0) || hasPoint)
        {
            return largest >= 1e9;
        }

        // What is left could be either. Hardly a contract costs a million, or less than a thousandth.
        _reading.Note(
            $"{_source.Name}: its whole prices were taken to be {(largest >= 1e6 ? "billionths" : "in the currency")}. "
                + "To leave no doubt, export it with pretty_px, or as DBN."
        );
        return largest >= 1e6;
    }
}
