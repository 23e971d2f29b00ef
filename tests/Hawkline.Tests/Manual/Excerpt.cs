using System.Globalization;
using System.Text.RegularExpressions;

namespace Hawkline.Tests.Manual;

/// <summary>
/// Compares the output that a page shows with the real one. The excerpt may start and end anywhere, and a line "..." stands for lines
/// left out. Processors differ in rounding, so spacing is free, and a decimal, a duration or a percentage may be off by one in its last
/// digit, or by 1e-5 of itself.
/// </summary>
internal static partial class Excerpt
{
    [GeneratedRegex(@"-?\d[\d,]*(?:\.\d+|(?= [mun]?s\b|%))", RegexOptions.None, 1000)]
    private static partial Regex Number { get; }

    public static void Check(string? shown, string real) =>
        Assert.True(shown is null || Matches(shown, real), $"The manual shows:\n{shown}\nBut the output is:\n{real}");

    public static bool Matches(string shown, string real)
    {
        string[] lines = Lines(real);
        int next = 0;
        foreach (string[] run in shown.Split("\n...\n").Select(Lines))
        {
            while (next + run.Length <= lines.Length && !run.Zip(lines.Skip(next), Agree).All(agrees => agrees))
            {
                next++;
            }

            next += run.Length;
        }

        return next <= lines.Length;
    }

    private static string[] Lines(string text) =>
        [.. text.TrimEnd().Split('\n').Select(line => string.Join(' ', line.TrimEnd().Split(' ', StringSplitOptions.RemoveEmptyEntries)))];

    private static bool Agree(string shown, string real) =>
        Number.Replace(shown, "#") == Number.Replace(real, "#")
        && Number.Matches(shown).Zip(Number.Matches(real)).All(pair => Near(pair.First.Value, pair.Second.Value));

    private static bool Near(string shown, string real)
    {
        decimal value = decimal.Parse(shown, CultureInfo.InvariantCulture);
        var lastDigit = new decimal(1, 0, 0, isNegative: false, value.Scale);
        return Math.Abs(value - decimal.Parse(real, CultureInfo.InvariantCulture)) <= Math.Max(lastDigit, 1e-5m * Math.Abs(value));
    }
}
