using System.Text.RegularExpressions;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Manual;

/// <summary>The README or a page of docs/, cut into its prose and its fenced blocks.</summary>
internal sealed partial class ManualPage
{
    private ManualPage(string path)
    {
        Name = Path.GetRelativePath(Places.Root, path).Replace('\\', '/');
        Folder = Path.GetDirectoryName(path);

        // The pieces are prose, and then for each block its language, its text and the prose after it.
        string[] pieces = Fence.Split(File.ReadAllText(path).ReplaceLineEndings("\n"));
        Prose = string.Concat(pieces.Where((_, index) => index % 3 == 0));
        string section = "";
        for (int at = 1; at < pieces.Length; at += 3)
        {
            section = pieces[at - 1].Split('\n').LastOrDefault(line => line is ['#', '#', ' ', ..])?[3..] ?? section;
            string? shown = pieces.ElementAtOrDefault(at + 3) == "text" ? pieces[at + 4] : null;
            Blocks.Add(new Block(pieces[at], pieces[at + 1], section, pieces[at - 1]) { Shown = shown });
        }
    }

    public static IReadOnlyList<ManualPage> All { get; } =
    [
        new(Path.Combine(Places.Root, "README.md")),
        .. Directory.GetFiles(Path.Combine(Places.Root, "docs"), "*.md").Order(StringComparer.Ordinal).Select(path => new ManualPage(path)),
    ];

    /// <summary>Its path in the repository.</summary>
    public string Name { get; }

    public string Folder { get; }

    public string Prose { get; }

    public List<Block> Blocks { get; } = [];

    /// <summary>The targets of its links and pictures.</summary>
    public IEnumerable<string> Links => Link.Matches(Prose).Select(match => match.Groups["target"].Value);

    /// <summary>Its headings' anchors, as GitHub makes them.</summary>
    public IEnumerable<string> Anchors =>
        Prose
            .Split('\n')
            .Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-'))
            .Select(words => string.Concat(words.Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline, 1000)]
    private static partial Regex Fence { get; }

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)\)", RegexOptions.None, 1000)]
    private static partial Regex Link { get; }

    public static ManualPage Named(string name) => All.Single(page => page.Name == name);

    public static TheoryData<string> NamesWith(string language) =>
        [.. All.Where(page => page.In(language).Any()).Select(page => page.Name)];

    public IEnumerable<Block> In(string language) => Blocks.Where(block => block.Language == language);
}
