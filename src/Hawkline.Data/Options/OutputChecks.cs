using Hawkline.Data.Output;
using Hawkline.Text;

namespace Hawkline.Data.Options;

/// <summary>Checks the files that options name to be written. None may be another of them, or a file that is read.</summary>
internal sealed class OutputChecks(OptionValues given, OptionSpec[] options, string[] kept)
{
    public void Run()
    {
        foreach (OptionSpec option in options)
        {
            if (option.IsWritten && given.Text(option.Key) is { } path)
            {
                CheckFile(option, path);
            }
        }

        if (given.Text("plots") is { } plots && (plots.Length == 0 || Ancestors(plots).Any(File.Exists)))
        {
            throw given.Wrong("plots", "a folder, not a file");
        }
    }

    private static IEnumerable<string> Ancestors(string folder)
    {
        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            yield return path;
        }
    }

    private static string Named(OptionSpec option) => OptionValues.Named(option.Key);

    private void CheckFile(OptionSpec option, string path)
    {
        TextFiles.CheckWritable(path != "-" ? path : throw given.Wrong(option.Key, "a file's name, since standard output has the result"));
        string target = TextFiles.Resolve(path);
        bool Same(string other) => other.Length > 0 && target != "/dev/null" && TextFiles.Resolve(other) == target;

        IEnumerable<OptionSpec> read = options.Where(other => other.IsRead && other.Name != option.Replaces);
        if (File.Exists(path) && kept.Concat(read.SelectMany(other => given.Texts(other.Key))).Any(Same))
        {
            throw new InputException($"{Named(option)} {path} would overwrite an input. Write to another file.");
        }

        foreach (OptionSpec other in options)
        {
            if (other != option && (other.IsWritten || other.Value == "DIR") && given.Text(other.Key) is { } named && Same(named))
            {
                throw new InputException($"{Named(option)} and {Named(other)} both name {path}. Give each its own path.");
            }
        }

        if (option.IsTable)
        {
            FileEndings.CheckTable(path);
        }
        else
        {
            FileEndings.CheckDocument(path, option.Value == "FILE.html" ? ".html" : ".json");
        }
    }
}
