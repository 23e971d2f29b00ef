using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>Turns one instrument's Databento records into messages for the classifier, and accounts for the others.</summary>
internal sealed class DatabentoFeed(string name, DatabentoSchema schema, Func<Reading, IDatabentoFile> open, Reading reading)
{
    /// <summary>Databento sorts by the time of receipt, so a step back of more than this is not its order.</summary>
    private const long LongestStepBack = 60 * Stamp.Second;

    private readonly OrderBook _book = new();
    private readonly TradeSigner _signer = new();
    private readonly DatabentoOddities _odd = new();
    private readonly bool _byReceipt = reading.Options.TimeColumn == "ts_recv";
    private Quotes _quotes;
    private Depth _depth;
    private long _time,
        _received;
    private uint? _instrument;
    private bool _inSnapshot,
        _isCrossed,
        _looksCrossed;

    /// <summary>Where single orders are recorded, if they are wanted.</summary>
    public TapeRecorder? Orders { get; init; }

    public IEnumerable<MarketRow> Rows()
    {
        var symbols = Choice.OfSymbols(name, Each(record => record.Symbol), reading);
        var publishers = Choice.OfExchanges(
            name,
            Each(record => Words.Exact(record.Publisher)),
            mayMix: schema is DatabentoSchema.Trades or DatabentoSchema.Cmbp1,
            reading
        );
        using IDatabentoFile file = open(reading);
        (int publisher, bool isChosen) = (-1, false);
        while (file.TryRead(out DatabentoRecord record))
        {
            if (!symbols.Takes(record.Symbol, record.Instrument))
            {
                reading.Rows.LeaveOut("otherSymbol");
                continue;
            }

            (publisher, isChosen) = (
                record.Publisher,
                record.Publisher == publisher ? isChosen : publishers.Takes(Words.Exact(record.Publisher))
            );
            if ((isChosen ? Take(ref record, file, out BookAction action) : Without("otherExchange", out action)) is { } reason)
            {
                reading.Rows.LeaveOut(reason);
                continue;
            }

            yield return new MarketRow(
                new BookMessage(
                    _time,
                    action,
                    record.Side == 'B',
                    record.Price == DatabentoRecord.NoPrice ? 0 : record.Price,
                    record.Size,
                    _isCrossed ? default : _quotes
                ),
                _depth
            );
        }

        symbols.Finish();
        publishers.Finish();
        _signer.Tell(name, reading);
        _odd.Tell(name, reading);
    }

    private static string Without(string reason, out BookAction action)
    {
        action = default;
        return reason;
    }

    private IEnumerable<string> Each(Func<DatabentoRecord, string> field)
    {
        using IDatabentoFile file = open(reading.Quiet());
        while (file.TryRead(out DatabentoRecord record))
        {
            yield return field(record);
        }
    }

    /// <summary>
    /// Applies a record, and leaves in it the side of the resting order. Returns why it gives no message, if it gives none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Take(ref DatabentoRecord record, IDatabentoFile file, out BookAction action)
    {
        if (record.Action is not ('A' or 'C' or 'M' or 'R' or 'T' or 'F' or 'N') || record.Side is not ('A' or 'B' or 'N'))
        {
            throw file.Fault("the action must be one of A, C, M, R, T, F and N, and the side A, B or N. Fetch the file again.");
        }

        // Market orders wait for an auction without a price.
        bool isOrder = schema == DatabentoSchema.Mbo && (record.Flags & DatabentoRecord.TopOfBook) == 0;
        _odd.Priceless += isOrder && record is { Action: 'A' or 'M', Price: DatabentoRecord.NoPrice } ? 1 : 0;
        bool sets = (record.Flags & DatabentoRecord.Snapshot) != 0 || record.Action == 'R';
        SetTime(record, sets, file);
        _odd.Gaps += (record.Flags & DatabentoRecord.MaybeBadBook) != 0 ? 1 : 0;
        if (record.Action is 'F' or 'N' && !((_isCrossed || _looksCrossed) && (record.Flags & DatabentoRecord.Last) != 0))
        {
            return Without(record.Action == 'F' ? "fill" : "noAction", out action);
        }

        // A continuous symbol rolls to another contract, whose book has nothing to do with the last.
        bool rolls = (_instrument ?? record.Instrument) != record.Instrument;
        if (rolls || (sets && !_inSnapshot))
        {
            _book.Clear();
            Orders?.Clear(_time);
        }

        (_instrument, _inSnapshot) = (record.Instrument, (record.Flags & DatabentoRecord.Snapshot) != 0);
        if (record.Action == 'T')
        {
            return Trade(ref record, out action);
        }

        if (schema == DatabentoSchema.Trades || (schema == DatabentoSchema.Mbo && !_book.Apply(record)))
        {
            _odd.Unknown += schema == DatabentoSchema.Mbo ? 1 : 0;
            return Without(schema == DatabentoSchema.Trades ? "otherRecord" : "unknownOrder", out action);
        }

        Orders?.Record(_time, record, _book);
        return Move(record, sets || rolls, out action);
    }

    /// <summary>Takes the quotes after a record that is no trade.</summary>
    private string? Move(in DatabentoRecord record, bool onlySets, out BookAction action)
    {
        (Quotes quotes, Depth depth) = schema == DatabentoSchema.Mbo ? (_book.Quotes(), _book.Depth()) : (record.Quotes, record.Depth);
        bool crossed = quotes.HasBothSides && quotes.Bid >= quotes.Ask;
        if (crossed && schema == DatabentoSchema.Cmbp1)
        {
            return Without(quotes.Bid == quotes.Ask ? "lockedQuote" : "crossedQuote", out action);
        }

        // One venue's book stays crossed only while an auction gathers orders, and that is not time in which trading was observed.
        bool wasCrossed = _isCrossed;
        (_looksCrossed, _isCrossed) = (crossed, (record.Flags & DatabentoRecord.Last) != 0 ? crossed : _isCrossed);
        (_quotes, _depth) = crossed && !_isCrossed ? (_quotes, _depth) : (quotes, depth);
        _odd.Crossings += _isCrossed && !wasCrossed ? 1 : 0;
        action = record.Action switch
        {
            _ when _isCrossed => BookAction.Halt,
            _ when wasCrossed => BookAction.Resume,
            _ when onlySets => BookAction.Snapshot,
            _ when record.Side == 'N' || (record.Flags & DatabentoRecord.TopOfBook) != 0 => BookAction.Quote,
            'A' => BookAction.Add,
            'C' => BookAction.Cancel,
            _ => BookAction.Modify,
        };
        return null;
    }

    /// <summary>A snapshot's records keep the times of their orders, so they count from their receipt.</summary>
    private void SetTime(in DatabentoRecord record, bool sets, IDatabentoFile file)
    {
        long time =
            _byReceipt || (record.Flags & DatabentoRecord.Snapshot) != 0 || record.EventTime <= 0 ? record.ReceiveTime : record.EventTime;
        if (record.IsFromIce && time == record.EventTime && time % 1000 > 0)
        {
            (time, _odd.Sequenced) = (time - (time % 1000), _odd.Sequenced + 1);
        }

        bool trusted = (record.Flags & DatabentoRecord.BadReceiveTime) == 0;
        if (time is < 0 or >= MarketClock.Latest || (trusted && record.ReceiveTime < _received - LongestStepBack))
        {
            throw file.Fault(
                time is < 0 or >= MarketClock.Latest
                    ? "its time does not fall from 1970 to 2115. Fetch the file again."
                    : "the time goes back. A book follows its records one by one, so the file must keep its first order; fetch it again."
            );
        }

        _odd.Late += time < _time && !sets ? 1 : 0;
        (_time, _received) = (Math.Max(_time, time), trusted ? record.ReceiveTime : _received);
    }

    private string? Trade(ref DatabentoRecord record, out BookAction action)
    {
        if (record.Price == DatabentoRecord.NoPrice)
        {
            return Without("noPrice", out action);
        }

        int sign =
            record.Side == 'N' ? 0
            : record.Side == 'B' ? 1
            : -1;
        if (schema == DatabentoSchema.Trades)
        {
            sign = _signer.Sign(sign, record.Price, record.Quotes.Spread < 0 ? default : record.Quotes);
        }
        else if (schema != DatabentoSchema.Mbo && !_isCrossed)
        {
            sign *= NamesRestingSide(record) ? -1 : 1;
            (_quotes, _depth) = record.Quotes.HasBothSides && record.Quotes.Spread <= 0 ? (_quotes, _depth) : (record.Quotes, record.Depth);
        }

        record.Side = sign > 0 ? 'A' : 'B';
        action =
            _isCrossed ? BookAction.Halt
            : sign != 0 ? BookAction.Execute
            : BookAction.ExecuteHidden;
        return sign == 0 && schema == DatabentoSchema.Trades ? "tradeWithoutSide" : null;
    }

    /// <summary>Tables rebuilt from MBO may fold a trade and its cancellation into one row, which names the side that shrank.</summary>
    private bool NamesRestingSide(in DatabentoRecord record) =>
        record.Side == 'B'
            ? _quotes.BidSize > 0
                && record.Price == _quotes.Bid
                && record.Price != record.Quotes.Ask
                && (record.Quotes.Bid, record.Quotes.BidSize) != (_quotes.Bid, _quotes.BidSize)
            : _quotes.AskSize > 0
                && record.Price == _quotes.Ask
                && record.Price != record.Quotes.Bid
                && (record.Quotes.Ask, record.Quotes.AskSize) != (_quotes.Ask, _quotes.AskSize);
}
