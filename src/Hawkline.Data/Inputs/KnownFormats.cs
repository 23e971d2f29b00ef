using Hawkline.Data.Formats;
using Hawkline.Data.Formats.Binance;
using Hawkline.Data.Formats.Coinbase;
using Hawkline.Data.Formats.Databento;
using Hawkline.Data.Formats.Generic;
using Hawkline.Data.Formats.Itch;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.Formats.Orders;
using Hawkline.Data.Formats.Taq;
using Hawkline.Data.Formats.Tardis;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Inputs;

/// <summary>Asks the formats about a file.</summary>
internal static class KnownFormats
{
    /// <summary>Binary formats come first.</summary>
    private static readonly IFormat[] All =
    [
        new ItchFormat(),
        new DatabentoFormat(),
        new TardisBookFormat(),
        new OrderLogFormat(),
        new LobsterFormat(),
        new BinanceFormat(),
        new TardisFormat(),
        new TaqFormat(),
        new CoinbaseFormat(),
        new TradeQuoteFormat(),
        new TableFormat(),
    ];

    public static Input? RecogniseByName(Source source) =>
        All.Select(format => format.RecogniseByName(source)).FirstOrDefault(input => input is not null);

    /// <summary>The surest claim. There always is one, since any file may be an event table.</summary>
    public static Recognition Recognise(FileHead file)
    {
        List<Recognition> claims = [];
        foreach (Recognition claim in All.Select(format => format.Recognise(file)).OfType<Recognition>())
        {
            if (claim.Confidence == Confidence.Certain)
            {
                return claim;
            }

            claims.Add(claim);
        }

        return claims.MaxBy(claim => claim.Confidence)!;
    }
}
