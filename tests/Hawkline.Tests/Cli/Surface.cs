using System.Text.Json.Nodes;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>The names that the tool promises, as <c>surface.txt</c> lists them.</summary>
internal static class Surface
{
    private static readonly OrderedDictionary<string, List<string>> Lists = Read();

    /// <summary>The headings that start with a word, without it.</summary>
    public static IEnumerable<string> Sections(string kind) =>
        Lists.Keys.Where(key => key.StartsWith(kind + " ", StringComparison.Ordinal)).Select(key => key[(kind.Length + 1)..]);

    public static void Holds(string section, IEnumerable<string> found)
    {
        (HashSet<string> listed, string[] names) = (Names(section), [.. found.Distinct()]);
        Assert.True(
            listed.SetEquals(names),
            $"[{section}] of surface.txt.\nGone, which breaks a promise: {string.Join(' ', listed.Except(names))}\n"
                + $"Not listed, and promised once it is: {string.Join(' ', names.Except(listed))}"
        );
    }

    /// <summary>The same for the paths to the values of some documents.</summary>
    public static void Holds(string section, IEnumerable<JsonNode> documents)
    {
        HashSet<string> listed = Names(section),
            paths = [.. documents.SelectMany(document => Paths(document, "", listed))];

        // An object or a list of them that one document leaves null or empty is no value.
        bool IsFilled(string path) => paths.Any(other => StartsWith(other, path + ".") || StartsWith(other, path + "[]"));
        Holds(section, paths.Where(path => !IsFilled(path)));
    }

    private static HashSet<string> Names(string section) =>
        [
            .. Lists
                .GetValueOrDefault(section, [])
                .SelectMany(name =>
                    name.Split('@') is [string start, string shared] ? Names($"shared {shared}").Select(end => start + end) : [name]
                ),
        ];

    private static bool StartsWith(string text, string start) => text.StartsWith(start, StringComparison.Ordinal);

    private static IEnumerable<string> Paths(JsonNode node, string path, HashSet<string> listed)
    {
        string Member(string key) =>
            path.Length == 0 ? key
            : listed.Any(name => StartsWith(name, path + ".*")) ? path + ".*"
            : $"{path}.{key}";

        return node switch
        {
            JsonObject { Count: > 0 } members => members.SelectMany(member => Paths(member.Value, Member(member.Key), listed)),
            JsonArray and [JsonObject, ..] => node.AsArray().SelectMany(item => Paths(item, path + "[]", listed)),
            _ => [path],
        };
    }

    private static OrderedDictionary<string, List<string>> Read()
    {
        OrderedDictionary<string, List<string>> lists = [];
        foreach (string line in File.ReadLines(Path.Combine(Places.Root, "tests", "Hawkline.Tests", "Cli", "surface.txt")))
        {
            if (line is ['[', .. string heading, ']'])
            {
                lists.Add(heading, []);
            }
            else if (line is [not '#', ..])
            {
                lists.GetAt(lists.Count - 1).Value.AddRange(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            }
        }

        return lists;
    }
}
