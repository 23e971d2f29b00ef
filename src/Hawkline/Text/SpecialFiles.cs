using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace Hawkline.Text;

/// <summary>Paths that are not plain files: links, named pipes, devices, and the process's own descriptors.</summary>
internal static class SpecialFiles
{
    private const int MostLinks = 40,
        CloseOnExec = 0x80000;

    /// <summary>The full path with every link followed, in its folders too. It need not exist.</summary>
    public static string Resolve(string path) => Chain(path, MostLinks).Last();

    /// <summary>Opens a pipe, a device or a descriptor, which a rename would destroy. Null for a plain file, or none.</summary>
    /// <remarks>A named pipe opens only once it has a reader.</remarks>
    public static FileStream? OpenForWriting(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        // Opened again by its name, a redirected descriptor would start at byte 0, over what the file holds.
        string[] chain = [.. Chain(path, MostLinks)];
        if (chain.Select(DescriptorAt).FirstOrDefault(number => number is not null) is { } descriptor)
        {
            return IsInherited(descriptor)
                ? new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0)
                : throw new IOException("it is closed");
        }

        // The framework does not give a file's type. Pipes and devices have no length, and only a plain file can be truncated.
        bool device = chain[^1].Split('/') is ["", "dev", not "shm", ..];
        if (!device && new FileInfo(chain[^1]) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (device || !CanTruncate(file))
        {
            return file;
        }

        file.Dispose();
        return null;
    }

    /// <summary>
    /// Whether the process was started with this descriptor open. The number of a closed one goes to the next file that the runtime opens,
    /// which is marked close-on-exec as no inherited one can be. True where the system does not tell.
    /// </summary>
    public static bool IsInherited(int descriptor)
    {
        const string Folder = "/proc/self/fdinfo/",
            Key = "flags:";
        if (!OperatingSystem.IsLinux())
        {
            return true;
        }

        try
        {
            foreach (string line in File.ReadAllLines(Folder + descriptor.ToString(CultureInfo.InvariantCulture)))
            {
                if (line.StartsWith(Key, StringComparison.Ordinal))
                {
                    return (Convert.ToInt64(line[Key.Length..].Trim(), 8) & CloseOnExec) == 0;
                }
            }

            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault is not FileNotFoundException;
        }
    }

    /// <summary>The path, and then what each link points to. The folders of each are resolved.</summary>
    private static IEnumerable<string> Chain(string path, int linksLeft)
    {
        for (string? next = path; next is not null; linksLeft--)
        {
            string full = linksLeft >= 0
                ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(next))
                : throw InputException.At(path, "its symbolic links go round in a circle. Correct them, or name another file.");
            string? folder = Path.GetDirectoryName(full) is { } parent ? Chain(parent, linksLeft).Last() : null;
            full = folder is null ? full : Path.Combine(folder, Path.GetFileName(full));
            yield return full;
            next = folder is not null && new FileInfo(full).LinkTarget is { } target ? Path.Combine(folder, target) : null;
        }
    }

    private static int? DescriptorAt(string path) =>
        Path.GetDirectoryName(path) is { } folder
        && Path.GetFileName(folder) == "fd"
        && folder == Resolve("/dev/fd")
        && int.TryParse(Path.GetFileName(path), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;

    private static bool CanTruncate(FileStream file)
    {
        try
        {
            file.SetLength(file.Length);
            return true;
        }
        catch (Exception fault) when (fault is IOException or NotSupportedException)
        {
            return false;
        }
    }
}
