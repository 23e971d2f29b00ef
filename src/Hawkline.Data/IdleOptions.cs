using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Finds the options that are for another kind of input than was read.</summary>
internal static class IdleOptions
{
    /// <summary>The warning, if there are such options.</summary>
    /// <param name="given">The options.</param>
    /// <param name="hasMarket">Whether an input is market data.</param>
    /// <param name="hasTable">Whether an input is an event table.</param>
    /// <param name="fitsScheme">Whether the events are the scheme's. Settings of unknown origin are then taken for a model's.</param>
    public static string[] Warnings(ReadOptions given, bool hasMarket, bool hasTable, bool fitsScheme)
    {
        bool isOwn = !hasMarket && (given.Named is not null || !fitsScheme);
        (string Name, bool IsIdle)[] options =
        [
            ("events", isOwn && given.Settings.Scheme is not null),
            ("hidden", isOwn && given.Settings.Hidden),
            ("tick", isOwn && given.Settings.Tick is not null),
            ("symbol", !hasMarket && given.Symbol is not null),
            ("exchange", !hasMarket && given.Exchange is not null),
            ("type-column", !hasTable && given.TypeColumn is not null),
        ];
        string[] idle =
        [
            .. options
                .Where(each => each.IsIdle && given.Named?.Contains(each.Name) != false)
                .Select(each => $"{new OptionName(each.Name)}"),
        ];
        string kind = hasTable ? "an event table" : "an order book or other market data";
        return idle.Length == 0 ? [] : [$"{Words.List(idle)} had no effect, since the input is {kind}."];
    }
}
