using Hawkline.Data.Clocks;

namespace Hawkline.Data.Formats;

/// <summary>Binance's public dumps. Those of futures have a header, and those of spot markets have the same columns without one.</summary>
internal static class Binance
{
    /// <summary>
    /// The header that a first row of trades, aggregate trades or best quotes would have, or null if it is none of those.
    /// </summary>
    public static string[]? HeaderFor(string[] row) =>
        row.Length switch
        {
            6 or 7 when IsUnix(row[4]) && IsFlag(row[5]) => ["id", "price", "qty", "quote_qty", "time", "is_buyer_maker", .. Rest(row, 6)],
            7 or 8 when IsUnix(row[5]) && IsFlag(row[6]) =>
            [
                "id",
                "price",
                "qty",
                "first_id",
                "last_id",
                "time",
                "is_buyer_maker",
                .. Rest(row, 7),
            ],
            7 when IsUnix(row[5]) && IsUnix(row[6]) && long.TryParse(row[0], System.Globalization.CultureInfo.InvariantCulture, out _) =>
            [
                "update_id",
                "best_bid_price",
                "best_bid_qty",
                "best_ask_price",
                "best_ask_qty",
                "transaction_time",
                "event_time",
            ],
            _ => null,
        };

    private static string[] Rest(string[] row, int named) => row.Length > named ? [""] : [];

    private static bool IsFlag(string cell) => bool.TryParse(cell, out _);

    /// <summary>Milliseconds, and for spot markets from 2025 microseconds.</summary>
    private static bool IsUnix(string cell) =>
        long.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out long time)
        && (TimeUnits.IsUnix(time / 1e3m) || TimeUnits.IsUnix(time / 1e6m));
}
