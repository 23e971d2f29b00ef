using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>
/// Finds the columns of trades and quotes: by the user's names, as in <c>price=px,size=qty</c>, or else by the usual ones.
/// </summary>
internal static class ColumnMap
{
    public const string RoleNames =
        "time, price, size, side, maker_side, buyer_maker, bid, ask, bid_size, ask_size, symbol, exchange, order_id, action";

    private static readonly string[] InstrumentNames =
    [
        "instrumentname",
        "instrumentid",
        "instid",
        "productid",
        "securityid",
        "ric",
        "pair",
        "contract",
    ];

    private static readonly string[] ActionNames = ["orderaction", "actiontype", "updateaction", "orderevent", "op"];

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

        int found = role == Role.Time ? ColumnNames.FindTime(names, reading) : ColumnNames.FindAny(names, Usual(role));

        // A last traded price is repeated on every row, and only the last traded quantity tells which rows are trades.
        return role == Role.Price && found >= 0 && ColumnNames.Bare(names[found]) == "ltp" && ColumnNames.FindAny(names, "ltq") < 0
            ? -1
            : found;
    }

    /// <summary>Whether the map gives the role one of these columns.</summary>
    public static bool Names(string[] names, Role role, Reading reading) =>
        Pairs(reading.Options.Map).Any(pair => pair.Role == role && pair.Name.Length > 0 && ColumnNames.Find(names, pair.Name) >= 0);

    /// <summary>Refuses a name that the user gave and no file has.</summary>
    public static void Check(string file, string[] names, Reading reading)
    {
        foreach ((_, string name) in Pairs(reading.Given.Map).Where(pair => pair.Name.Length > 0 && ColumnNames.Find(names, pair.Name) < 0))
        {
            throw InputException.At(
                file,
                $"{OptionName.Map} names the column {Words.Quote(name)}, and there is none. Use one of: "
                    + $"{Words.List(names.Distinct(), 30)}."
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
            Role.Price => ["price", "tradeprice", "px", "tradepx", "ltp"],
            Role.Size => ["size", "amount", "qty", "quantity", "tradevolume", "tradesize", "ltq", "volume", "shares", "sz", "tradeqty"],
            Role.Side => ["side", "aggressorside", "aggressor", "takerside", "direction", "sign", "tradeside", "buysell", "askbid"],
            Role.BuyerMaker => ["isbuyermaker", "buyermaker", "buyerismaker"],
            Role.MakerSide => ["makerside", "restingside", "passiveside"],
            Role.Bid => [.. Prices("bid"), "buyprice"],
            Role.Ask => [.. Best(Prices("ask"), Prices("offer")), "ofr", "sellprice"],
            Role.BidSize => [.. Sizes("bid"), "buyqty"],
            Role.AskSize => [.. Best(Sizes("ask"), Sizes("offer")), "ofrsiz", "sellqty"],
            Role.Symbol => ["symbol", "symroot", "ticker", "sym", "instrument", .. InstrumentNames],
            Role.OrderId => ["orderid", "orderref", "orderno", "ordernumber", "orderreference", "oid", "id"],
            Role.Action => ["action", "event", "updatetype", "messagetype", "msgtype", "operation", .. ActionNames, "eventtype", "type"],
            _ => ["exchange", "ex", "venue"],
        };

    private static IEnumerable<string> Prices(string side) => Spellings(side, ["price", "", "px"]);

    private static IEnumerable<string> Sizes(string side) =>
        Spellings(side, ["sizeshares", "size", "siz", "sz", "amount", "qty", "quantity", "volume", "vol"]);

    /// <summary>As in <c>best_bid_price</c>, <c>bid_price</c>, <c>BidPrice1</c>, <c>bid1_price</c> and <c>bids[0].price</c>.</summary>
    private static IEnumerable<string> Spellings(string side, string[] words) =>
        new (string Start, string End)[] { ("best" + side, ""), (side, ""), (side + "s0", ""), (side, "1"), (side + "1", "") }.SelectMany(
            form => words.Select(word => form.Start + word + form.End)
        );

    private static IEnumerable<string> Best(IEnumerable<string> names, IEnumerable<string> others) =>
        names.Concat(others).OrderByDescending(name => name.StartsWith("best", StringComparison.Ordinal));
}
