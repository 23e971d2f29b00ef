using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Data.OrderBooks;

/// <summary>
/// A way to group level-1 events into types. An event outside the scheme stays as a row with no type, since it moves the book.
/// </summary>
internal sealed record Scheme(string Name, string[] Types, Func<BookRow, int> TypeOf)
{
    public const string DefaultName = "pressure";

    public const string TradesName = "trades";

    public static readonly string[] Level1Names = OrderKind.Names[..OrderKind.AtBest];

    public static readonly Scheme[] All =
    [
        new("level1", Level1Names, row => (int)row.Kind),
        new("level1-8", ["P+", "P-", .. Level1Names[6..]], row => MovesMid(row) ? (int)row.Kind % 2 : (int)row.Kind - 4),
        new(DefaultName, ["buy", "sell"], row =>
            row.Kind is Level1.TradeUp or Level1.LimitUp or Level1.CancelUp or Level1.TradeAsk or Level1.LimitBid or Level1.CancelAsk
                ? 0
                : 1
        ),
        new(TradesName, ["buy", "sell"], Side),
        new("large-trades", ["buy", "sell"], row => row.IsLarge ? Side(row) : EventSeries.NoType),
        new("mid", ["up", "down"], row => MovesMid(row) ? (int)row.Kind % 2 : EventSeries.NoType),
        new(MarketSpec.Scheme, Level1Names, row => (int)row.Kind),
    ];

    /// <summary>Where a reader records single orders, if they are wanted. They take time and memory that other schemes save.</summary>
    public static TapeRecorder? RecorderFor(Reading reading) =>
        MarketSpec.Scheme.Equals(reading.Options.Settings.Scheme, StringComparison.OrdinalIgnoreCase) ? new TapeRecorder() : null;

    /// <summary>The scheme for an input. Trades without quotes allow only one.</summary>
    public static Scheme Named(string? name, bool hasQuotes)
    {
        Scheme scheme = Named(name ?? (hasQuotes ? DefaultName : TradesName));
        return hasQuotes || scheme.Name == TradesName
            ? scheme
            : throw new InputException(
                $"The scheme {Words.Quote(scheme.Name)} needs quotes, and the input has only trades. "
                    + $"Add the file of quotes, or give {OptionName.Events.With(TradesName)}."
            );
    }

    public static Scheme Named(string? name) =>
        Array.Find(All, scheme => scheme.Name.Equals(name ?? DefaultName, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"The scheme {Words.Quote(name)} is not known. Give {OptionName.Events} one of: "
                + $"{Words.List(All.Select(scheme => scheme.Name))}."
        );

    /// <summary>A table's types in a scheme's order, if they all belong to one.</summary>
    public static IReadOnlyList<string>? KnownTypes(IReadOnlyList<string> types) =>
        Array.Find(All, scheme => types.All(scheme.Types.Contains))?.Types.Where(types.Contains).ToArray();

    /// <summary>Whether a scheme has this name and all these types.</summary>
    public static bool Has(string? name, IReadOnlyList<string> types) =>
        Array.Exists(All, scheme => scheme.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && types.All(scheme.Types.Contains));

    private static bool MovesMid(BookRow row) => row.Kind < Level1.TradeAsk;

    private static int Side(BookRow row) =>
        row.TradeSign > 0 ? 0
        : row.TradeSign < 0 ? 1
        : EventSeries.NoType;
}
