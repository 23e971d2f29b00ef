using System.Globalization;
using System.Text.RegularExpressions;
using Hawkline.Text;

namespace Hawkline.Studies.Definition;

/// <summary>Reads each input's instrument and day from its path, since the order of days must be known before any file is read.</summary>
internal static partial class InputNames
{
    [GeneratedRegex(
        @"(?<![0-9])(?<year>(19|20)[0-9]{2})[-_./]?(?<month>0[1-9]|1[0-2])[-_./]?(?<day>0[1-9]|[12][0-9]|3[01])(?![0-9])",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Date { get; }

    /// <summary>Extensions, and what LOBSTER puts after the date.</summary>
    [GeneratedRegex(
        @"(_[0-9]{7,8}_[0-9]{7,8})?[-_.]?((messages?|orderbook)(_[0-9]+)?)?(\.(csv|tsv|txt|dat|dbn|parquet|pq|gz|zst|zip|7z))*$",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Ending { get; }

    /// <summary>A regular expression with the group <c>instrument</c>, the group <c>day</c>, or both.</summary>
    public static Regex Pattern(Setting setting)
    {
        try
        {
            var pattern = new Regex(setting.Text, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));
            return pattern.GetGroupNames().Any(name => name is "instrument" or "day")
                ? pattern
                : throw setting.Wrong("a regular expression with the group (?<instrument>...), the group (?<day>...), or both");
        }
        catch (ArgumentException fault)
        {
            throw setting.Wrong($"a regular expression in single quotes ({fault.Message.TrimEnd('.')})");
        }
    }

    /// <summary>The instrument and day of each path, whose folders are parted by '/'. A day that is not known is empty.</summary>
    public static (string Instrument, string Day)[] Of(IReadOnlyList<string> paths, Regex? pattern)
    {
        if (pattern is not null)
        {
            return [.. paths.Select(path => Match(path, pattern))];
        }

        // Where two files would be the same day of the same instrument, their folders must be what tells instruments apart.
        (string Instrument, string Day)[] names = [.. paths.Select(Guess)];
        HashSet<string> ambiguous = [.. names.CountBy(name => name).Where(same => same.Value > 1).Select(same => same.Key.Instrument)];
        return
        [
            .. names.Zip(paths, (name, path) =>
                ambiguous.Contains(name.Instrument) && Folder(path, name.Day) is { Length: > 0 } folder && folder != name.Instrument
                    ? ($"{folder}/{name.Instrument}", name.Day)
                    : name
            ),
        ];
    }

    /// <summary>Dates sort as text, and numbers by their size.</summary>
    public static string SortKey(string day) => day.All(char.IsAsciiDigit) ? day.PadLeft(30, '0') : day;

    public static string Text(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static (string, string) Match(string path, Regex pattern)
    {
        Match match = pattern.Match(path);
        if (!match.Success)
        {
            throw new InputException($"the pattern does not match the input {Words.Quote(path)}. Widen it, or leave that input out.");
        }

        (string instrument, string day) = Guess(path);
        return (
            match.Groups["instrument"] is { Success: true } named ? named.Value : instrument,
            match.Groups["day"] is not { Success: true } dated ? day
            : Date.Match(dated.Value) is { Success: true } date && date.Length == dated.Length ? Iso(date)
            : dated.Value
        );
    }

    private static (string, string) Guess(string path)
    {
        string name = Ending.Replace(path[(path.LastIndexOf('/') + 1)..], ""),
            day;
        if (Date.Match(name) is { Success: true } date)
        {
            (name, day) = (name[..date.Index] + Tidy(name[(date.Index + date.Length)..]), Iso(date));
        }
        else if (Date.Matches(Ending.Replace(path, "")) is [.., { } inFolder])
        {
            (name, day) = (inFolder.Index + inFolder.Length > path.LastIndexOf('/') ? "" : name, Iso(inFolder));
        }
        else
        {
            int digits = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
            (name, day) = (name[..digits], name[digits..]);
        }

        return (
            Tidy(name) is { Length: > 0 } own ? own
            : Folder(path, day) is { Length: > 0 } folder ? folder
            : "all",
            day
        );
    }

    /// <summary>The nearest folder that is more than a date, or than the day's year or month.</summary>
    private static string Folder(string path, string day)
    {
        string[] parts = day.Split('-') is [string year, string month, _] ? ["", year, month, year + month, $"{year}-{month}"] : [""];
        return Date.Replace(path, "").Split('/').SkipLast(1).Select(Tidy).LastOrDefault(folder => !parts.Contains(folder)) ?? "";
    }

    private static string Tidy(string text) => text.Trim('_', '-', '.', ' ');

    private static string Iso(Match date) => $"{date.Groups["year"].Value}-{date.Groups["month"].Value}-{date.Groups["day"].Value}";
}
