using System.Buffers;
using System.Globalization;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>NYSE's Daily TAQ, and its copies from WRDS and the R package highfrequency.</summary>
internal static class Taq
{
    /// <summary>Sale conditions of trades that were reported late, or whose price is not that of the market at the time.</summary>
    private static readonly SearchValues<char> Irregular = SearchValues.Create("LZUPGBW47VCNRH");

    /// <summary>The shares in a round lot, for all but a few stocks.</summary>
    public const int RoundLot = 100;

    /// <summary>TAQ long gave quotes' sizes in round lots, and now gives them in shares, of which a lot has a multiple of ten.</summary>
    public static bool IsInLots(in Quotes quotes) => quotes.BidSize % 10 != 0 || quotes.AskSize % 10 != 0;

    public static bool IsDaily(string[] names) =>
        ColumnNames.FindAny(names, "salecondition", "quotecondition") >= 0 && ColumnNames.FindAny(names, "exchange") >= 0;

    public static bool IsAny(string[] names) =>
        IsDaily(names)
        || (ColumnNames.FindAny(names, "ex", "symroot") >= 0 && ColumnNames.FindAny(names, "dt", "timem", "ofr", "cond", "corr") >= 0);

    /// <summary>Nasdaq has two codes.</summary>
    public static ReadOnlySpan<char> Exchange(ReadOnlySpan<char> code) => code is "Q" or "q" ? "T" : code;

    /// <summary>
    /// Reads HHMMSS and three, six or nine decimals with no point, as nanoseconds after midnight. The first zero may have been lost.
    /// </summary>
    public static bool TryTime(ReadOnlySpan<char> cell, out long time)
    {
        long perSecond =
            cell.Length > 12 ? Stamp.Second
            : cell.Length > 9 ? 1_000_000
            : 1000;
        bool read = long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long digits);
        (long clock, long fraction) = Math.DivRem(digits, perSecond);
        (long hours, long minutes, long seconds) = (clock / 10_000, clock / 100 % 100, clock % 100);
        time = ((((hours % 24) * 3600) + (minutes * 60) + seconds) * Stamp.Second) + (fraction * (Stamp.Second / perSecond));
        return read && hours < 24 && minutes < 60 && seconds < 60;
    }

    /// <summary>Why a trade report is not an order that met the market at its time, or null if it is one.</summary>
    public static string? ReasonToSkip(ReadOnlySpan<char> conditions, ReadOnlySpan<char> correction) =>
        correction.TrimStart('0') is not ("" or "1" or ".0" or "1.0") ? "correctedTrade"
        : conditions.ContainsAny("O56X") ? "cross"
        : conditions.ContainsAny("MQ9") ? "officialPrice"
        : conditions.ContainsAny(Irregular) ? "saleCondition"
        : null;
}
