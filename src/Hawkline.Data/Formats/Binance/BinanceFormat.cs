using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Binance;

/// <summary>Binance's public dumps. Those of futures have a header, and those of spot markets have the same columns without one.</summary>
internal sealed class BinanceFormat : IFormat
{
    private static readonly string[] Trades = ["id", "price", "qty", "quote_qty", "time", "is_buyer_maker"],
        AggregateTrades = ["agg_trade_id", "price", "quantity", "first_trade_id", "last_trade_id", "transact_time", "is_buyer_maker"],
        BookTicker = ["update_id", "best_bid_price", "best_bid_qty", "best_ask_price", "best_ask_qty", "transaction_time", "event_time"];

    public Recognition? Recognise(FileHead file)
    {
        int titles = file.Sample.Rows.FindIndex(row => row.Count(cell => cell.Length > 0) > 2);
        MarketLayout? layout =
            titles >= 0 && HeaderFor(file.Sample.Rows[titles]) is { } implied ? new MarketLayout(file.Source, implied, titles, file.Reading)
            : file.Layout is { } named && (named.Has(Role.BuyerMaker) || ColumnNames.FindAny(named.Names, "updateid") >= 0) ? named
            : null;
        return layout is null ? null : Recognition.Of(Confidence.Likely, layout.In(Dialect.OfVendor));
    }

    /// <summary>The header that a first row would have, or null if it is not Binance's. Cells past the header get no name.</summary>
    private static string[]? HeaderFor(string[] row)
    {
        string[]? names = (Array.FindLastIndex(row, cell => cell.Length > 0) + 1) switch
        {
            6 or 7 when IsUnix(row[4]) && bool.TryParse(row[5], out _) => Trades,
            7 or 8 when IsUnix(row[5]) && bool.TryParse(row[6], out _) => AggregateTrades,
            7 when IsUnix(row[5]) && IsUnix(row[6]) => BookTicker,
            _ => null,
        };
        return names is null ? null : [.. names, .. Enumerable.Repeat("", row.Length - names.Length)];
    }

    /// <summary>Milliseconds, and for spot markets from 2025 microseconds.</summary>
    private static bool IsUnix(string cell) =>
        NumberText.TryParse(cell, out double time)
        && time is > 0 and < 1e18
        && (TimeUnits.IsUnix((decimal)time / 1e3m) || TimeUnits.IsUnix((decimal)time / 1e6m));
}
