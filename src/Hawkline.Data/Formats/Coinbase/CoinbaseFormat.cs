using Hawkline.Data.Markets;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Coinbase;

/// <summary>Coinbase's trades, whose side is the maker's. Others use the same names for the aggressor's, so the user is asked.</summary>
internal sealed class CoinbaseFormat : IFormat
{
    private static readonly string[] Needed = ["tradeid", "side", "size", "price", "time"],
        Optional = ["", "type", "productid", "sequence", "makerorderid", "takerorderid", "bid", "ask", "exchange"];

    public Recognition? Recognise(FileHead file) =>
        file.Layout is { } layout
        && layout.Names.Select(ColumnNames.Bare).Except(Optional).ToHashSet().SetEquals(Needed)
            ? Recognition.Of(Confidence.Likely, layout.In(new MakerSides()))
            : null;

    private sealed class MakerSides : Dialect
    {
        public override void Tell(MarketLayout layout, Reading reading)
        {
            if (layout.SideRole == Role.Side && !ColumnMap.Names(layout.Names, Role.Side, reading))
            {
                string side = layout.Names[layout[Role.Side]];
                reading.Warn(
                    $"{layout.Source.Name} has the columns of Coinbase's trades, where {Words.Quote(side)} is the maker's side. It was "
                        + $"read as the aggressor's, which swaps buys and sells. Give {OptionName.Map} maker_side={side}, or side={side} "
                        + "to keep it."
                );
            }
        }
    }
}
