using System.Text;

namespace Hawkline.Text;

/// <summary>The one place where text files are opened: encodings on the way in, all or nothing on the way out.</summary>
internal static class TextFiles
{
    private const int Probe = 1 << 16;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>
    /// Opens UTF-8, UTF-16 or UTF-32 text. Anything else is read as Windows-1252, with a note, unless the caller only takes a glance at
    /// the layout.
    /// </summary>
    public static StreamReader Open(string path, Action<string>? note = null, bool glance = false)
    {
        FileStream stream = OpenBytes(path);
        try
        {
            byte[] head = new byte[Probe];
            int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            Encoding encoding = Marked(path, head.AsSpan(0, length)) ?? (glance ? Utf8 : Unmarked(path, stream, head, note));
            stream.Position = 0;
            return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, Probe);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Fails early, before a long job, if the path cannot take a file.</summary>
    public static void CheckWritable(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"{Words.Quote(path)}: this is not a file name. Name the file to write.");
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
        {
            throw new InputException($"{path}: the folder {folder} does not exist. Create it, or write somewhere else.");
        }
    }

    /// <summary>Writes UTF-8 text, whole or not at all.</summary>
    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, Probe) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>Writes beside the path and renames, so that the path holds the old file or the whole new one.</summary>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        CheckWritable(path);
        string target = Path.GetFullPath(path);
        if (target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal))
        {
            WriteTo(target, FileMode.Open, write);
            return;
        }

        target = Resolve(target);
        string partial = Path.Combine(Path.GetDirectoryName(target)!, $".hawkline-{Path.GetRandomFileName()}");
        try
        {
            WriteTo(partial, FileMode.CreateNew, write);
            File.Move(partial, target, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = fault.Message.Replace(partial, path, StringComparison.Ordinal).TrimEnd('.');
            throw new IOException($"{path} was not written: {cause}. Check the folder's permissions and free space.", fault);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>The full path of a file, or of the one that it links to.</summary>
    public static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    private static void WriteTo(string path, FileMode mode, Action<Stream> write)
    {
        using var stream = new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        write(stream);
    }

    private static FileStream OpenBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path}: this is a folder. Name a file." : $"{path}: there is no such file. Check the path."
            );
        }

        try
        {
            var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException($"{path}: this is a pipe or a device. Save its content to a file first.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read ({fault.Message.TrimEnd('.')}). Check its permissions.", fault);
        }
    }

    /// <summary>The encoding that the first bytes show, if they do.</summary>
    private static Encoding? Marked(string path, ReadOnlySpan<byte> head)
    {
        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            return Utf8; // The reader follows the byte-order mark.
        }

        if (head is [>= 9, 0, >= 9, 0, ..] or [0, >= 9, 0, >= 9, ..])
        {
            return head[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (head.Contains((byte)0) || head is [0x1F, 0x8B, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..])
        {
            throw new InputException($"{path}: this is not a text file. If it is compressed or a workbook, unpack it or save it as CSV.");
        }

        return null;
    }

    /// <summary>Judges by the first bytes that are not ASCII, however far into the file they are.</summary>
    private static Encoding Unmarked(string path, FileStream stream, byte[] buffer, Action<string>? note)
    {
        stream.Position = 0;
        int length,
            first = -1;
        while (first < 0 && (length = stream.Read(buffer)) > 0)
        {
            first = buffer.AsSpan(0, length).IndexOfAnyExceptInRange((byte)0, (byte)127);
            stream.Position -= first < 0 ? 0 : length - first;
        }

        // A full buffer may end inside a character.
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (
            System.Text.Unicode.Utf8.IsValid(bytes.Length == Probe ? bytes[..(bytes.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)] : bytes)
        )
        {
            return Utf8;
        }

        note?.Invoke($"{path} is not UTF-8, and was read as Windows-1252. If its labels look wrong, save it as UTF-8.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
