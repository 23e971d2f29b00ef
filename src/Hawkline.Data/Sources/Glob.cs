using System.IO.Enumeration;

namespace Hawkline.Data.Sources;

/// <summary>Patterns with <c>*</c>, <c>?</c> and <c>**</c>, for shells that leave them alone, and for study files.</summary>
internal static class Glob
{
    private static readonly EnumerationOptions Deep = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };

    public static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?');

    public static bool Matches(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern.Replace('\\', '/'), name, ignoreCase: OperatingSystem.IsWindows());

    /// <summary>The files and folders that match, in the order of their names. Hidden ones are left out.</summary>
    public static string[] Expand(string pattern)
    {
        string root = Path.GetPathRoot(pattern) ?? "";
        string[] parts = pattern[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> found = [root];
        foreach (string part in parts)
        {
            found = found.SelectMany(folder => Step(folder, part));
        }

        return [.. found.Where(Path.Exists).Distinct().Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<string> Step(string folder, string part)
    {
        string real = folder.Length == 0 ? "." : folder;
        return !IsPattern(part) ? [Path.Join(folder, part)]
            : !Directory.Exists(real) ? []
            : part == "**" ? Directory.EnumerateDirectories(real, "*", Deep).Select(Relative).Prepend(folder)
            : Directory
                .EnumerateFileSystemEntries(real, "*", new EnumerationOptions())
                .Where(path => Matches(part, Path.GetFileName(path)))
                .Select(Relative);

        string Relative(string path) => Path.Join(folder, Path.GetRelativePath(real, path));
    }
}
