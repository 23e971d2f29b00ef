using System.Globalization;
using Hawkline.Books;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>The words that may follow <c>market</c>.</summary>
/// <param name="Levels">From <c>levels=N</c>, or null for the depth that the input has.</param>
/// <param name="IsPoisson">From <c>factor=none</c>: constant rates, and marks that depend on the kind of event alone.</param>
internal sealed record MarketSpec(int? Levels, bool IsPoisson)
{
    /// <summary>The scheme that has the types of <c>level1</c>, and keeps the orders behind them.</summary>
    public const string Scheme = "orders";

    /// <exception cref="InputException">A word is not one of the two.</exception>
    public static MarketSpec Parse(string text)
    {
        var spec = new MarketSpec(Levels: null, IsPoisson: false);
        foreach (SpecText word in new SpecText(text, text).Split(at => char.IsWhiteSpace(text[at])).Skip(1))
        {
            spec = word.Text.ToLowerInvariant().Split('=') switch
            {
                [""] => spec,
                ["factor", "none"] => spec with { IsPoisson = true },
                ["levels", { } count] => int.TryParse(count, CultureInfo.InvariantCulture, out int levels)
                && levels is >= 1 and <= BookView.MostLevels
                    ? spec with { Levels = levels }
                    : throw word.Fault($"this is no depth. Give from 1 to {Words.Count(BookView.MostLevels)} levels."),
                _ => throw word.Fault("market chooses the whole model, so only levels=N and factor=none can follow it. Remove the rest."),
            };
        }

        return spec;
    }
}
