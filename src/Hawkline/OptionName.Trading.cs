namespace Hawkline;

// The options of an order in a simulated market.
public sealed partial class OptionName
{
    internal static OptionName TradingFrom => Of("from", "TradingOptions.From");

    internal static OptionName Side => Of("side", "TradingOptions.Side", "Side");

    internal static OptionName Quantity => Of("quantity", "TradingOptions.Quantity");

    internal static OptionName Duration => Of("duration", "TradingOptions.Duration");

    internal static OptionName Latency => Of("latency", "TradingOptions.Latency");

    internal static OptionName After => Of("after", "TradingOptions.After");

    internal static OptionName TradingPaths => Of("paths", "TradingOptions.Paths");

    internal static OptionName Slices => Of("slices", "slices");

    internal static OptionName VolumeShare => Of("share", "share");

    internal static OptionName LimitPrice => Of("price", "price");
}
