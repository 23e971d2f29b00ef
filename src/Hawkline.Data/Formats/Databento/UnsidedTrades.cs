using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>
/// Some feeds give no trade a side. One that shrinks the best queue at its price, at its own timestamp, executed a visible order of that
/// side. The others are hidden executions.
/// </summary>
internal sealed class UnsidedTrades(string name, Reading reading)
{
    private long _sided,
        _signed,
        _hidden;

    public IEnumerable<MarketRow> Sign(IEnumerable<MarketRow> rows)
    {
        // The rows of one timestamp from its first trade with no side, and the quotes before that.
        List<MarketRow> held = [];
        Quotes before = default;
        long lastSided = long.MinValue;
        foreach (MarketRow row in rows)
        {
            if (held.Count > 0 && row.Message.Time != held[0].Message.Time)
            {
                foreach (MarketRow settled in Settle(held, before, lastSided))
                {
                    yield return settled;
                }

                before = held[^1].Message.After;
                held.Clear();
            }

            (_sided, lastSided) = row.Message.Action == BookAction.Execute ? (_sided + 1, row.Message.Time) : (_sided, lastSided);
            if (held.Count > 0 || row.Message.Action == BookAction.ExecuteHidden)
            {
                held.Add(row);
                continue;
            }

            before = row.Message.After;
            yield return row;
        }

        foreach (MarketRow settled in Settle(held, before, lastSided))
        {
            yield return settled;
        }

        Tell();
    }

    /// <summary>Beside a trade that has a side, the queues shrank through that one.</summary>
    private IEnumerable<MarketRow> Settle(List<MarketRow> held, Quotes before, long lastSided)
    {
        foreach (MarketRow row in held)
        {
            (BookMessage trade, Quotes after) = (row.Message, held[^1].Message.After);
            bool isOpen = trade.Action == BookAction.ExecuteHidden && trade.Time != lastSided && before.HasBothSides && after.HasBothSides,
                onBid = isOpen && Shrank(-trade.Price, (-before.Bid, before.BidSize), (-after.Bid, after.BidSize)),
                onAsk = isOpen && Shrank(trade.Price, (before.Ask, before.AskSize), (after.Ask, after.AskSize));
            (onBid || onAsk ? ref _signed : ref _hidden) += trade.Action == BookAction.ExecuteHidden ? 1 : 0;
            yield return onBid || onAsk ? row with { Message = trade with { Action = BookAction.Execute, OnBid = onBid } } : row;
        }
    }

    /// <summary>Whether the asks lost volume at this price. For the bids, all prices are negated.</summary>
    private static bool Shrank(long price, (long Price, double Size) before, (long Price, double Size) after) =>
        after.Price == before.Price ? price == before.Price && after.Size < before.Size : before.Price <= price && price <= after.Price;

    private void Tell()
    {
        if (_signed > 0)
        {
            reading.Note($"{name}: {Words.Count(_signed, "trade")} had no side, and took that of the queue that shrank.");
        }

        bool areRead = reading.Options.Settings.Hidden;
        if (_hidden > 10 * (_sided + _signed) && !areRead)
        {
            reading.Warn(
                $"{name}: {Words.Count(_hidden)} of its {Words.Count(_hidden + _sided + _signed, "trade")} had no side and shrank "
                    + $"no queue, so the events lack them. Give {OptionName.Hidden} to sign them by their price against the mid."
            );
        }
        else if (_hidden > 0)
        {
            reading.Note(
                $"{name}: {Words.Count(_hidden, "trade")} had no side, and counted as hidden executions, which "
                    + (areRead ? "were signed by their price against the mid." : $"are left out without {OptionName.Hidden}.")
            );
        }
    }
}
