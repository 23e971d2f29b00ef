using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The messages of one timestamp, summed up, and the rules that give them a type.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct BookUpdate(Quotes before)
{
    private long _bought,
        _sold,
        _hiddenBought,
        _hiddenSold;
    private long _bidAdded,
        _bidCancelled,
        _askAdded,
        _askCancelled;

    public Quotes Before { get; } = before;

    public Quotes After { get; private set; } = before;

    /// <summary>The number of messages in it.</summary>
    public int Messages { get; private set; }

    public bool HasCross { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BookMessage message)
    {
        // Only orders that change a best quote count towards the size, so that it does not depend on the file's depth.
        long onBid = message.After.Bid != After.Bid || message.After.BidSize != After.BidSize ? message.Size : 0;
        long onAsk = message.After.Ask != After.Ask || message.After.AskSize != After.AskSize ? message.Size : 0;
        switch (message.Action)
        {
            case BookAction.Add:
                (_bidAdded, _askAdded) = (_bidAdded + onBid, _askAdded + onAsk);
                break;
            case BookAction.Cancel:
                (_bidCancelled, _askCancelled) = (_bidCancelled + onBid, _askCancelled + onAsk);
                break;
            case BookAction.Execute:
                (message.OnBid ? ref _sold : ref _bought) += message.Size;
                break;
            case BookAction.ExecuteHidden:
                (2 * message.Price < Before.TwiceMid ? ref _hiddenSold : ref _hiddenBought) += message.Size;
                break;
            default:
                HasCross = true;
                break;
        }

        (After, Messages) = (message.After, Messages + 1);
    }

    /// <summary>Compares the best quotes before and after. Both must have two sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly BookRow Classify()
    {
        // Where both sides traded, the larger volume decides, and visible orders come before hidden ones.
        int sign =
            _bought + _sold > 0 ? (_bought >= _sold ? 1 : -1)
            : _hiddenBought + _hiddenSold > 0 ? (_hiddenBought >= _hiddenSold ? 1 : -1)
            : 0;
        Level1 kind = Math.Sign(After.TwiceMid - Before.TwiceMid) switch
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
        long size = kind switch
        {
            _ when sign != 0 => sign > 0 ? _bought + _hiddenBought : _sold + _hiddenSold,
            Level1.LimitUp or Level1.LimitBid => _bidAdded,
            Level1.LimitDown or Level1.LimitAsk => _askAdded,
            Level1.CancelUp or Level1.CancelAsk => _askCancelled,
            _ => _bidCancelled,
        };
        bool large = sign != 0 && size >= (sign > 0 ? Before.AskSize : Before.BidSize);
        return new BookRow(After, (uint)Math.Min(size, uint.MaxValue), kind, (sbyte)sign, large, Halted: false);
    }
}
