using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>
/// Finds the columns of trades and quotes: by the user's names, as in <c>price=px,size=qty</c>, or else by the usual ones.
/// </summary>
internal static class ColumnMap
{
    public const string RoleNames = "time, price, size, side, buyer_maker, bid, ask, bid_size, ask_size, symbol, exchange";

    /// <summary>Whether the text is a list of ROLE=NAME. A role may have two names, one for each file, or an empty one for none.</summary>
    public static bool IsValid(string map) => Pairs(map).All(pair => pair.Role is not null);

    /// <summary>The column, or −1.</summary>
    public static int Find(string[] names, Role role, Reading reading)
    {
        foreach ((_, string name) in Pairs(reading.Options.Map).Where(pair => pair.Role == role))
        {
            if (name.Length == 0 || ColumnNames.Find(names, name) >= 0)
            {
                return name.Length == 0 ? -1 : ColumnNames.Find(names, name);
            }
        }

        return role == Role.Time ? ColumnNames.FindTime(names, reading) : ColumnNames.FindAny(names, Usual(role));
    }

    /// <summary>Refuses a name that the user gave and no file has.</summary>
    public static void Check(string file, string[] names, Reading reading)
    {
        foreach ((_, string name) in Pairs(reading.Given.Map).Where(pair => pair.Name.Length > 0 && ColumnNames.Find(names, pair.Name) < 0))
        {
            throw new InputException(
                $"{file}: --map names the column {Words.Quote(name)}, and there is none. Use one of: {Words.List(names.Distinct(), 30)}."
            );
        }
    }

    private static IEnumerable<(Role? Role, string Name)> Pairs(string? map) =>
        (map?.Split(',') ?? [])
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair =>
                pair is [{ } role, { } name]
                && !role.Any(char.IsDigit)
                && Enum.TryParse(ColumnNames.Bare(role), ignoreCase: true, out Role found)
                    ? (found, name)
                    : ((Role?)null, "")
            );

    /// <summary>Best first. The national best quotes come before one exchange's, since TAQ's NBBO file has both.</summary>
    private static string[] Usual(Role role) =>
        role switch
        {
            Role.Price => ["price", "tradeprice", "px"],
            Role.Size => ["size", "amount", "qty", "quantity", "tradevolume", "tradesize", "volume", "shares"],
            Role.Side => ["side", "aggressorside", "aggressor", "takerside", "direction", "sign"],
            Role.BuyerMaker => ["isbuyermaker", "buyermaker"],
            Role.Bid => ["bestbidprice", "bestbid", "bid", "bidprice", "bidpx", "bids0price"],
            Role.Ask =>
            [
                "bestaskprice",
                "bestofferprice",
                "bestask",
                "ask",
                "askprice",
                "askpx",
                "ofr",
                "offer",
                "offerprice",
                "asks0price",
            ],
            Role.BidSize =>
            [
                "bestbidqty",
                "bestbidsize",
                "bestbidsiz",
                "bidsize",
                "bidsiz",
                "bidsz",
                "bidamount",
                "bidqty",
                "bidvolume",
                "bids0amount",
            ],
            Role.AskSize =>
            [
                "bestaskqty",
                "bestoffersize",
                "bestasksize",
                "bestasksiz",
                "asksize",
                "asksiz",
                "asksz",
                "askamount",
                "askqty",
                "askvolume",
                "ofrsiz",
                "offersize",
                "asks0amount",
            ],
            Role.Symbol => ["symbol", "symroot", "ticker", "sym", "instrument"],
            _ => ["exchange", "ex", "venue"],
        };
}
