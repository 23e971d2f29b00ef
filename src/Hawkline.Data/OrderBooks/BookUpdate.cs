using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The messages of one timestamp, summed up, and the rules that give them a type.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct BookUpdate
{
    private double _bought,
        _sold,
        _hiddenBought,
        _hiddenSold;
    private double _bidAdded,
        _bidCancelled,
        _askAdded,
        _askCancelled;
    private Orders _onBid,
        _onAsk;

    /// <summary>The kinds of message that changed the best quote of one side.</summary>
    [Flags]
    private enum Orders : byte
    {
        None = 0,
        Added = 1,
        Cancelled = 2,
        Modified = Added | Cancelled,
    }

    public Quotes Before { get; private set; }

    public Quotes After { get; private set; }

    /// <summary>The number of messages in it.</summary>
    public int Messages { get; private set; }

    public bool HasCross { get; private set; }

    public bool HasSnapshot { get; private set; }

    /// <summary>Where both sides traded, the larger volume decides, and visible orders come before hidden ones.</summary>
    private readonly int TradeSign =>
        _bought + _sold > 0 ? (_bought >= _sold ? 1 : -1)
        : _hiddenBought + _hiddenSold > 0 ? (_hiddenBought >= _hiddenSold ? 1 : -1)
        : 0;

    /// <summary>Starts the next update from the book that this one left. Copying a new one into place is slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restart()
    {
        Before = After;
        (_bought, _sold, _hiddenBought, _hiddenSold) = (0, 0, 0, 0);
        (_bidAdded, _bidCancelled, _askAdded, _askCancelled) = (0, 0, 0, 0);
        (_onBid, _onAsk, Messages, HasCross, HasSnapshot) = (Orders.None, Orders.None, 0, false, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BookMessage message)
    {
        // Only orders that change a best quote count towards the size, so that it does not depend on the file's depth.
        double onBid = message.After.Bid != After.Bid || message.After.BidSize != After.BidSize ? message.Size : 0;
        double onAsk = message.After.Ask != After.Ask || message.After.AskSize != After.AskSize ? message.Size : 0;
        switch (message.Action)
        {
            case BookAction.Add:
                (_bidAdded, _askAdded) = (Sizes.Sum(_bidAdded, onBid), Sizes.Sum(_askAdded, onAsk));
                Note(Orders.Added, onBid, onAsk);
                break;
            case BookAction.Cancel:
                (_bidCancelled, _askCancelled) = (Sizes.Sum(_bidCancelled, onBid), Sizes.Sum(_askCancelled, onAsk));
                Note(Orders.Cancelled, onBid, onAsk);
                break;
            case BookAction.Modify:
                (message.OnBid ? ref _onBid : ref _onAsk) = Orders.Modified;
                break;
            case BookAction.Execute:
                Grow(ref message.OnBid ? ref _sold : ref _bought, message.Size);
                break;
            case BookAction.ExecuteHidden:
                Grow(ref 2 * message.Price < Before.TwiceMid ? ref _hiddenSold : ref _hiddenBought, message.Size);
                break;
            default:
                HasCross |= message.Action == BookAction.Cross;
                HasSnapshot |= message.Action == BookAction.Snapshot;
                break;
        }

        After = message.After;
        Messages++;
    }

    /// <summary>Adds a further step of the last message, which is not counted again.</summary>
    public void Continue(in BookMessage step)
    {
        Add(step);
        Messages--;
    }

    /// <summary>Compares the best quotes before and after. Both must have two sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly BookRow Classify()
    {
        int sign = TradeSign;
        Level1 kind = (After.TwiceMid - Before.TwiceMid) switch
        {
            > 0 => sign != 0 ? Level1.TradeUp
            : After.Bid > Before.Bid ? Level1.LimitUp
            : Level1.CancelUp,
            < 0 => sign != 0 ? Level1.TradeDown
            : After.Ask < Before.Ask ? Level1.LimitDown
            : Level1.CancelDown,
            _ when sign != 0 => sign > 0 ? Level1.TradeAsk : Level1.TradeBid,
            _ when After.Ask != Before.Ask => After.Ask < Before.Ask ? Level1.LimitAsk : Level1.CancelAsk,
            _ when After.AskSize != Before.AskSize => After.AskSize > Before.AskSize ? Level1.LimitAsk : Level1.CancelAsk,
            _ when After.BidSize != Before.BidSize => After.BidSize > Before.BidSize ? Level1.LimitBid : Level1.CancelBid,
            _ => Level1.None,
        };
        if (sign != 0)
        {
            double traded = Traded(sign);
            bool large = traded >= (sign > 0 ? Before.AskSize : Before.BidSize);
            return new BookRow(After, traded, kind, Mechanism.Trade, (sbyte)sign, large, Halted: false);
        }

        return kind == Level1.None ? BookRow.Setting(After) : OrderRow(kind);
    }

    /// <summary>The row of an update of trades that have no quotes, at the last one's price.</summary>
    public readonly BookRow ClassifyTrades(long price)
    {
        (int sign, Quotes quotes) = (TradeSign, new Quotes(price, price, 0, 0));
        Level1 kind = sign > 0 ? Level1.TradeAsk : Level1.TradeBid;
        return sign == 0
            ? BookRow.Setting(quotes)
            : new BookRow(quotes, Traded(sign), kind, Mechanism.Trade, (sbyte)sign, IsLarge: false, Halted: false);
    }

    private static void Grow(ref double total, double size) => total = Sizes.Sum(total, size);

    private void Note(Orders orders, double onBid, double onAsk) =>
        (_onBid, _onAsk) = (onBid > 0 ? _onBid | orders : _onBid, onAsk > 0 ? _onAsk | orders : _onAsk);

    private readonly double Traded(int sign) => sign > 0 ? Sizes.Sum(_bought, _hiddenBought) : Sizes.Sum(_sold, _hiddenSold);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly BookRow OrderRow(Level1 kind)
    {
        bool onBid = kind is Level1.LimitUp or Level1.LimitBid or Level1.CancelDown or Level1.CancelBid,
            added = kind is Level1.LimitUp or Level1.LimitDown or Level1.LimitBid or Level1.LimitAsk;
        double size = onBid ? (added ? _bidAdded : _bidCancelled) : (added ? _askAdded : _askCancelled);
        Mechanism mechanism =
            (onBid ? _onBid : _onAsk) == Orders.Modified ? Mechanism.Modification
            : added ? Mechanism.Provision
            : Mechanism.Deletion;
        return new BookRow(After, size > 0 ? size : QueueChange(onBid, added), kind, mechanism, 0, IsLarge: false, Halted: false);
    }

    /// <summary>The size where no order is known: a whole queue if the price moved, or else the queue's change.</summary>
    private readonly double QueueChange(bool onBid, bool added)
    {
        (double before, double after) = (onBid ? Before.BidSize : Before.AskSize, onBid ? After.BidSize : After.AskSize);
        bool moved = onBid ? Before.Bid != After.Bid : Before.Ask != After.Ask;
        return !moved ? Math.Abs(Sizes.Sum(after, -before))
            : added ? after
            : before;
    }
}
