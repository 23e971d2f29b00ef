using Hawkline.Data.Clocks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Warns of a market file's column that has no role, and seems to tell instruments or simulated runs apart.</summary>
internal static class PooledRows
{
    private const int SurveyedRows = 100_000;

    /// <summary>Names that a table may use for anything, but that beside prices are an instrument's.</summary>
    private static readonly string[] OfInstruments =
    [
        "code", "tscode", "windcode", "sec", "permno", "cusip", "sedol", "figi", "market", "product", "coin", "currencypair", "ccypair",
        "tradingsymbol", "instrumenttoken", "conid", "expiry", "expiration", "maturity", "strike", "strikeprice",
    ];

    /// <summary>A user's, a session's or a message's number repeats within one market, so those are not among them.</summary>
    private static readonly string[] OfRuns = ["episode", "run", "trial", "path", "realization", "realisation", "replicate", "simulation"];

    public static void Warn(MarketLayout layout, Reading reading)
    {
        int[] taken = Array.ConvertAll(Enum.GetValues<Role>(), role => layout[role]);
        foreach ((int column, string name) in layout.Names.Index().Where(each => !taken.Contains(each.Index)))
        {
            string map = $"symbol={OtherClocks.Argument(name)}";
            bool isInstrument = KeyNames.IsInstrument(name) || KeyNames.Has(OfInstruments, name);
            if ((isInstrument || KeyNames.Has(OfRuns, name)) && FirstValues(layout, column, reading) is [{ } first, { } second])
            {
                reading.Warn(
                    $"{layout.Source.Name}: column {Words.Quote(name)} looks like {(isInstrument ? "an instrument" : "a sequence's key")}, "
                        + $"and its values, such as {Words.Quote(first)} and {Words.Quote(second)}, were read as one market. "
                        + (
                            layout.Has(Role.Symbol)
                                ? "To keep them apart, split the file by it."
                                : $"To read one, give {OptionName.Map.With(map)} and {OptionName.Symbol}."
                        )
                );
            }
        }
    }

    /// <summary>The column's first two values among the rows of the chosen symbol.</summary>
    private static string[] FirstValues(MarketLayout layout, int column, Reading reading)
    {
        string? symbol = layout.Has(Role.Symbol) ? reading.Options.Symbol : null;
        return
        [
            .. FirstRows
                .Of(layout.Source, layout.HeaderRows, [layout[Role.Time], layout[Role.Symbol], column], reading)
                .Take(SurveyedRows)
                .Where(row => row[0].AsSpan().ContainsAnyInRange('0', '9') && !MarketWords.IsMissing(row[2]))
                .Where(row => symbol?.Equals(row[1], StringComparison.OrdinalIgnoreCase) != false)
                .Select(row => row[2])
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Take(2),
        ];
    }
}
