using System.Text.RegularExpressions;
using Hawkline.Text;

namespace Hawkline.Events.Symmetry;

/// <summary>What the name of a type, a label or a column becomes when buying and selling change places.</summary>
internal static partial class Sides
{
    private static readonly string[] Pairs = "buy sell buys sells buyer seller up down uptick downtick positive negative".Split(' ');

    private static readonly string[] Codes = "Ta Tb La Lb Ca Cb Pa Pb B S b s".Split(' ');

    /// <summary>The opposite of a name, which may not be among the names. Null if the name has no side.</summary>
    /// <param name="name">Perhaps after an instrument's name, which is kept.</param>
    /// <param name="names">Those that it stands among. They settle the spelling of a number, and whether a bid faces an offer.</param>
    public static string? Opposite(string name, IEnumerable<string> names)
    {
        (string instrument, string plain) = JointSeries.Split(name);
        if (Words.TryNumber(name, out double number))
        {
            return number == 0
                ? null
                : names.FirstOrDefault(other => Words.TryNumber(other, out double value) && value == -number) ?? Words.Exact(-number);
        }

        string?[] spellings = [Swap(plain, "ask"), Swap(plain, "offer"), Signed(plain), Coded(plain)];
        string[] found = [.. spellings.OfType<string>().Select(each => instrument + each)];
        return Array.Find(found, each => each != name && names.Contains(each) && (spellings[0] is null || !IsSignOnly(each)))
            ?? (plain.Length > 1 ? found.FirstOrDefault() : null);

        // The opposite of buy+ is sell+, even if there is a buy-.
        bool IsSignOnly(string other) => other == instrument + spellings[2];
    }

    /// <summary>Whether one of a name's words is this one, in any case.</summary>
    public static bool HasWord(string name, string word) =>
        Word().Matches(name).Any(match => match.Value.Equals(word, StringComparison.OrdinalIgnoreCase));

    private static string? Swap(string name, string ask)
    {
        string[] pairs = [.. Pairs, "bid", ask, "bids", ask + "s"];
        string swapped = Word().Replace(name, match =>
            Array.FindIndex(pairs, word => word.Equals(match.Value, StringComparison.OrdinalIgnoreCase)) is >= 0 and int at
                ? InCaseOf(match.Value, pairs[at ^ 1])
                : match.Value
        );
        return swapped == name ? null : swapped;
    }

    private static string InCaseOf(string model, string word) =>
        char.IsUpper(model[^1]) ? word.ToUpperInvariant()
        : char.IsUpper(model[0]) ? char.ToUpperInvariant(word[0]) + word[1..]
        : word;

    /// <summary>Swaps the signs at a name's end.</summary>
    private static string? Signed(string name) =>
        name.TrimEnd('+', '-') is var stem && stem.Length < name.Length
            ? stem + string.Concat(name[stem.Length..].Select(sign => sign == '+' ? '-' : '+'))
            : null;

    private static string? Coded(string name) => Array.IndexOf(Codes, name) is >= 0 and int at ? Codes[at ^ 1] : null;

    /// <summary>A run of letters, which also ends where the case changes, as in marketBuy.</summary>
    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", RegexOptions.None, matchTimeoutMilliseconds: -1)]
    private static partial Regex Word();
}
