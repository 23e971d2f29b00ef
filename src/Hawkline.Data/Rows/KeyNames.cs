namespace Hawkline.Data.Rows;

/// <summary>The names of columns that tell instruments or sequences apart.</summary>
internal static class KeyNames
{
    private static readonly string[] OfInstruments =
    [
        "symbol", "sym", "symroot", "ticker", "instrument", "inst", "ric", "isin", "security", "stock", "contract", "pair", "asset",
    ];

    private static readonly string[] Endings = ["", "id", "name", "code", "no", "num", "number", "idx", "index", "key"];

    public static bool IsInstrument(string name) => Has(OfInstruments, name);

    /// <summary>Whether the name is one of the stems, perhaps with an ending such as id or name.</summary>
    public static bool Has(string[] stems, string name)
    {
        string bare = ColumnNames.Bare(name);
        return stems.Any(stem => bare.StartsWith(stem, StringComparison.Ordinal) && Endings.Contains(bare[stem.Length..]));
    }
}
