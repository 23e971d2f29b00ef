using Hawkline.Data.Markets;

namespace Hawkline.Data.Formats.Tardis;

/// <summary>Tardis.dev's liquidations have the columns of its trades, so only the file's name tells them apart.</summary>
internal sealed class LiquidationsDialect : Dialect
{
    public override string? SecondChoice => "liquidations";

    public override void Tell(MarketLayout layout, Reading reading) =>
        reading.Note($"{layout.Source.Name} holds liquidations, which are only some of the market's trades.");
}
