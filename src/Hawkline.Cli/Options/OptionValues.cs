using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Cli.Options;

/// <summary>
/// What a command line or a study file gave, by the options' names. It is all text until it is asked for, so that a wrong value gets a
/// message with its mend. Each reader gives null for an option that was not given.
/// </summary>
internal sealed class OptionValues(IReadOnlyDictionary<string, string[]> given)
{
    /// <summary>The text of a flag that is set.</summary>
    public const string Set = "true";

    public long Seed => Whole("--seed", long.MinValue, long.MaxValue) ?? 1;

    /// <summary>From values by <see cref="OptionSpec.Key"/>, as a study keeps them.</summary>
    public static OptionValues OfKeys(IReadOnlyDictionary<string, string> values) =>
        new(values.ToDictionary(value => "--" + value.Key, value => new[] { value.Value }));

    public bool Has(string name) => given.ContainsKey(name);

    public string[] Texts(string name) => given.TryGetValue(name, out string[]? texts) ? texts : [];

    public string? Text(string name) => Texts(name) is [.., string last] ? last : null;

    /// <summary>One of some words, of which the first is the default.</summary>
    public string Choice(string name, params string[] words) =>
        Text(name) is not { } text ? words[0]
        : Array.IndexOf(words, text) >= 0 ? text
        : throw Wrong(name, $"{string.Join(", ", words[..^1])} or {words[^1]}");

    public decimal? Time(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) ? seconds
        : throw Wrong(name, "seconds or a time of day, such as 43200, 12:00 or 14:30:00.5");

    /// <summary>Seconds above zero.</summary>
    public decimal? Duration(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) && seconds > 0 ? seconds
        : throw Wrong(name, "a duration above zero, such as 20us, 5ms or 30m");

    public long? Whole(string name, long least, long most) =>
        Text(name) is not { } text ? null
        : TryWhole(text, least, most, out long value) ? value
        : throw Wrong(name, "a whole number" + Range(least, most));

    public int? Count(string name, int least = 1, int most = int.MaxValue) => (int?)Whole(name, least, most);

    /// <summary>A count in the range, or zero to turn something off.</summary>
    public int? CountOrZero(string name, int least, int most) =>
        Text(name) is not { } text ? null
        : TryWhole(text, 0, most, out long value) && (value == 0 || value >= least) ? (int)value
        : throw Wrong(name, "0, or a whole number" + Range(least, most));

    /// <summary>A number that passes the check, which <paramref name="wanted"/> puts in words.</summary>
    public double? Number(string name, Func<double, bool> check, string wanted) =>
        Text(name) is not { } text ? null
        : Words.TryNumber(text, out double value) && check(value) ? value
        : throw Wrong(name, wanted);

    /// <summary>The two sides of each value of the form NAME=VALUE.</summary>
    public (string Name, string Value)[] Pairs(string name, string wanted) =>
        Array.ConvertAll(Texts(name), text =>
            text.Split('=', 2) is [{ Length: > 0 } left, { Length: > 0 } right]
                ? (left, right)
                : throw new InputException($"{name} is {Words.Quote(text)}. Give {wanted}.")
        );

    /// <summary>Refuses two options that both do <paramref name="job"/>.</summary>
    public void RefuseBoth(string one, string other, string job)
    {
        if (Has(one) && Has(other))
        {
            throw new InputException($"{one} and {other} both {job}. Give one of them.");
        }
    }

    public InputException Wrong(string name, string wanted) => new($"{name} is {Words.Quote(Text(name))}. Give {wanted}.");

    private static bool TryWhole(string text, long least, long most, out long value)
    {
        bool valid =
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && decimal.IsInteger(number)
            && number >= least
            && number <= most;
        value = valid ? (long)number : 0;
        return valid;
    }

    private static string Range(long least, long most) =>
        least == long.MinValue ? ""
        : most >= int.MaxValue ? $" of {Words.Count(least)} or more"
        : $" from {Words.Count(least)} to {Words.Count(most)}";
}
