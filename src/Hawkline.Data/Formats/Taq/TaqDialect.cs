using System.Buffers;
using System.Globalization;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Taq;

/// <summary>TAQ's codes, times and round lots.</summary>
internal sealed class TaqDialect(string fileName, string[] names) : Dialect
{
    /// <summary>The shares in a round lot, for all but a few stocks.</summary>
    private const int RoundLot = 100;

    /// <summary>Sale conditions of trades that were reported late, or whose price is not that of the market at the time.</summary>
    private static readonly SearchValues<char> Irregular = SearchValues.Create("LZUPGBW47VCNRH");

    private readonly bool _isDaily = IsDaily(names);
    private readonly int _conditions = ColumnNames.FindAny(names, "cond", "trscond", "salecondition"),
        _correction = ColumnNames.FindAny(names, "corr", "trcorr", "tradecorrectionindicator");

    public override BookUnits Units => BookUnits.UsEquities(MarketCells.PerCurrency);

    public override string? SecondChoice => IsAppendedNbbo ? "only a part of the national best quotes" : null;

    public override char? Initial =>
        fileName.ToUpperInvariant().Split('_') is ["SPLITS", "US", "ALL", "BBO", [char letter], ..] ? letter : null;

    /// <summary>The NBBO file has the national best quotes beside the quote of the exchange that changed them.</summary>
    private bool IsAppendedNbbo =>
        ColumnNames.FindAny(names, "bestbidprice", "bestbid") >= 0 && ColumnNames.FindAny(names, "bidprice", "bid") >= 0;

    public static bool IsDaily(string[] names) =>
        ColumnNames.FindAny(names, "salecondition", "quotecondition") >= 0 && ColumnNames.FindAny(names, "exchange") >= 0;

    /// <summary>Nasdaq has two codes.</summary>
    public override ReadOnlySpan<char> Exchange(ReadOnlySpan<char> code) => code is "Q" or "q" ? "T" : code;

    public override string? ReasonToSkip(RowReader row) =>
        ReasonToSkip(Code(row, _conditions), Code(row, _correction));

    public override void Tell(MarketLayout layout, Reading reading)
    {
        if (IsAppendedNbbo && layout.GivesQuotes)
        {
            reading.Warn(
                $"{layout.Source.Name}: TAQ's NBBO file omits the quotes that are themselves the NBBO, so events are missing. "
                    + $"Read the file of all quotes (BBO) with {OptionName.Exchange.With("all")}, or WRDS's complete_nbbo."
            );
        }
    }

    public override long? Time(RowReader row, int column, MarketCells cells) =>
        !_isDaily || row[column].ContainsAnyExceptInRange('0', '9') ? null
        : TryTime(row[column], out long time) ? time
        : throw cells.Wrong(column, "a time such as 093000123456789");

    /// <summary>TAQ long gave quotes' sizes in round lots, and now gives them in shares, of which a lot has a multiple of ten.</summary>
    public override int LotSize(IEnumerable<Quotes> quotes, Reading reading)
    {
        if (
            ColumnNames.FindAny(names, "bestbidsizeshares") >= 0
            || quotes.All(quote => quote.BidSize % 10 == 0 && quote.AskSize % 10 == 0)
        )
        {
            return 1;
        }

        reading.Note($"TAQ's quotes give their sizes in round lots, which were counted as {Words.Count(RoundLot)} shares each.");
        return RoundLot;
    }

    /// <summary>WRDS keeps a regular trade's condition as NULL, which R writes as NA.</summary>
    private static ReadOnlySpan<char> Code(RowReader row, int column) =>
        column < 0 || MarketWords.IsMissing(row[column]) ? "" : row[column];

    /// <summary>
    /// Reads HHMMSS and three, six or nine decimals with no point, as nanoseconds after midnight. The first zero may have been lost.
    /// </summary>
    private static bool TryTime(ReadOnlySpan<char> cell, out long time)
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

    private static string? ReasonToSkip(ReadOnlySpan<char> conditions, ReadOnlySpan<char> correction) =>
        correction.TrimStart('0') is not ("" or "1" or ".0" or "1.0") ? "correctedTrade"
        : conditions.ContainsAny("O56X") ? "cross"
        : conditions.ContainsAny("MQ9") ? "officialPrice"
        : conditions.ContainsAny(Irregular) ? "saleCondition"
        : null;
}
