using System.Text.Json;
using Hawkline.Books;
using Hawkline.Text;

namespace Hawkline.Models.Book;

/// <summary>A market's activity over some time, in ticks and lots. Means are over time.</summary>
/// <param name="Seconds">The observed time.</param>
/// <param name="Counts">The events of each type.</param>
/// <param name="Spread">The mean spread.</param>
/// <param name="Queue">The mean size at a best quote.</param>
/// <param name="Volume">The mean size in view on a side.</param>
/// <param name="Span">The mean number of prices that those levels cover.</param>
/// <param name="Traded">The size that traded.</param>
/// <param name="LargestTrade">The largest trade's size.</param>
internal sealed record BookTotals(
    double Seconds,
    double[] Counts,
    double Spread,
    double Queue,
    double Volume,
    double Span,
    double Traded,
    double LargestTrade
)
{
    /// <summary>All events in a second.</summary>
    public double Rate => Counts.Sum() / Seconds;

    public double MeanTrade => Traded / Math.Max(1, Counts.Where((_, kind) => OrderKind.IsTrade(kind)).Sum());

    public static BookTotals Read(JsonValue json, BookView view)
    {
        double Number(string key) => json.Parameter(key, Require.NotNegative);
        var totals = new BookTotals(
            json.Parameter("seconds", Require.Positive),
            ReadList(json["counts"], view.Kinds),
            Number("spread"),
            Number("queue"),
            Number("volume"),
            Number("span"),
            Number("traded"),
            Number("largestTrade")
        );
        json.RefuseUnreadKeys();
        return totals;
    }

    /// <summary>A list of so many numbers that are not negative, and not all zero.</summary>
    public static double[] ReadList(JsonValue json, int length) =>
        json.Numbers() is { } values && values.Length == length && values.All(value => value is >= 0 and < 1e15) && values.Sum() > 0
            ? values
            : throw json.Fault($"this list does not fit the book's depth. Give {Words.Count(length, "number")} of 0 or more, not all 0.");

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("seconds", Seconds);
        json.WriteList("counts", Counts);
        json.WriteNumber("spread", Spread);
        json.WriteNumber("queue", Queue);
        json.WriteNumber("volume", Volume);
        json.WriteNumber("span", Span);
        json.WriteNumber("traded", Traded);
        json.WriteNumber("largestTrade", LargestTrade);
    }
}
