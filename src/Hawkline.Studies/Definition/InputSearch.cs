using System.Text.RegularExpressions;
using Hawkline.Data;
using Hawkline.Numerics;

namespace Hawkline.Studies.Definition;

/// <summary>Finds a study's inputs, puts them in order, and takes the digests of their content.</summary>
internal static class InputSearch
{
    /// <summary>
    /// Up to this size every file is read on every run. Above it, one with the same length and time is taken as unchanged.
    /// </summary>
    private const long AlwaysHashed = 1L << 30;

    /// <param name="patterns">Paths, folders and globs.</param>
    /// <param name="naming">The pattern for instruments and days, if there is one.</param>
    /// <param name="home">The study file's folder.</param>
    /// <param name="options">How the inputs are read.</param>
    /// <param name="isResult">Tells the files of the study's own folder, which a wide glob must not take for inputs.</param>
    /// <param name="note">Told what the search passed over.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static StudyInput[] Find(
        Setting patterns,
        Setting? naming,
        string home,
        ReadOptions options,
        Func<string, bool> isResult,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        Regex? pattern = naming is null ? null : InputNames.Pattern(naming);
        Input[] found = [.. Expand(patterns, home, options, note, cancellation).Where(input => !input.Files.Any(isResult))];
        if (found.Length == 0)
        {
            throw patterns.Fault("there are no inputs. List files, folders or globs, as in inputs = [\"data/*.csv\"].");
        }

        bool rooted = patterns.Items.Any(item => Path.IsPathRooted(item.Text) || item.Text.StartsWith('~'));
        string[] paths = [.. found.Select(input => Shown(input.Name, home, rooted))];
        (string Instrument, string Day)[] names = (naming ?? patterns).Check(() => InputNames.Of(paths, pattern));
        return
        [
            .. found
                .Select(
                    (input, at) =>
                        new StudyInput(
                            paths[at],
                            names[at].Instrument,
                            names[at].Day,
                            input.Paths,
                            [.. input.Files.Select(InputFile.Stat)]
                        )
                )
                .OrderBy(input => input.Instrument, StringComparer.Ordinal)
                .ThenBy(input => InputNames.SortKey(input.Day), StringComparer.Ordinal)
                .ThenBy(input => input.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// The study with the digests of its files. Those of an earlier plan spare a large study from reading them all again.
    /// </summary>
    public static StudyDefinition Hashed(
        StudyDefinition study,
        StudyDefinition? earlier,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        InputFile[] files = [.. FilesOf(study)];
        Dictionary<string, InputFile> known =
            earlier is null || files.Sum(file => file.Bytes) <= AlwaysHashed ? [] : FilesOf(earlier).ToDictionary(file => file.Path);
        int done = 0;
        execution.For(files.Length, (at, _) =>
        {
            files[at] =
                known.GetValueOrDefault(files[at].Path) is { Sha256.Length: > 0 } old && old.LooksLike(files[at])
                    ? old
                    : files[at].Hashed(execution.Cancellation);
            progress?.Report(new WorkProgress("hashing the inputs", (double)Interlocked.Increment(ref done) / files.Length));
        });
        Dictionary<string, InputFile> hashed = files.ToDictionary(file => file.Path);
        return study with
        {
            Inputs = [.. study.Inputs.Select(input => input with { Files = [.. input.Files.Select(file => hashed[file.Path])] })],
        };
    }

    /// <summary>From the study file's folder, unless it lies elsewhere and the study gives full paths.</summary>
    private static string Shown(string path, string home, bool rooted)
    {
        string relative = Path.GetRelativePath(home, path);
        return (rooted && relative.StartsWith("..", StringComparison.Ordinal) ? path : relative).Replace(Path.DirectorySeparatorChar, '/');
    }

    private static IEnumerable<InputFile> FilesOf(StudyDefinition study) =>
        study.Inputs.SelectMany(input => input.Files).DistinctBy(file => file.Path);

    /// <summary>All at once, since trades and their quotes may be named apart.</summary>
    private static IReadOnlyList<Input> Expand(
        Setting patterns,
        string home,
        ReadOptions options,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        string[] paths = [.. patterns.Items.Select(item => FullPath(item, home))];
        try
        {
            return paths.Length == 0 ? [] : EventReader.Find(paths, options, note, cancellation);
        }
        catch (InputException fault)
        {
            int at = Array.IndexOf(paths, fault.File);
            throw (at < 0 ? patterns : patterns.Items[at]).Fault($"{fault.Message} Paths start at the study file's folder.");
        }
    }

    private static string FullPath(Setting item, string home)
    {
        string text = item.Text.Length > 0 && !item.Text.Contains('\0') ? item.Text : throw item.Wrong("a file, a folder or a glob");
        if (text.StartsWith("~/", StringComparison.Ordinal))
        {
            text = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + text[1..];
        }

        // A study written on Windows runs on a cluster.
        return Path.GetFullPath(Path.Exists(Path.Combine(home, text)) ? text : text.Replace('\\', '/'), home);
    }
}
