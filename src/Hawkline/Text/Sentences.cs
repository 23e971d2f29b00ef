namespace Hawkline.Text;

/// <summary>Warnings that name the items to which they apply, and are left out when there are none.</summary>
internal static class Sentences
{
    private const int MostListed = 6;

    /// <summary>The sentence about a list of the items, or null if there are none.</summary>
    public static string? About(IEnumerable<string> items, Func<string, string> sentence) =>
        items.Distinct().ToList() is { Count: > 0 } list ? sentence(Words.List(list, MostListed)) : null;

    /// <summary>The sentences that are not null.</summary>
    public static IEnumerable<string> Given(string?[] sentences) => sentences.OfType<string>();
}
