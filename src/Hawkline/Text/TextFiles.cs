using System.Text;

namespace Hawkline.Text;

/// <summary>The one place where text files are opened: encodings on the way in, all or nothing on the way out.</summary>
internal static class TextFiles
{
    private const int Probe = 1 << 16;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>What text is taken for when it is not Unicode and no code page is named.</summary>
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Opens a document that is read whole: UTF-8, UTF-16 or UTF-32, or else Windows-1252, with a note.</summary>
    public static StreamReader Open(string path, Action<string>? note = null)
    {
        using FileStream file = OpenBytes(path);
        var bytes = new MemoryStream();
        byte[] buffer = new byte[Probe];
        for (int length; (length = file.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, length);
            if ((file.CanSeek ? file.Length : bytes.Length) > Limits.DocumentBytes)
            {
                throw InputException.At(
                    path,
                    $"the file is larger than the limit of {Words.Count(Limits.DocumentBytes / 1_000_000)} MB for a model or a "
                        + "study. Check that it is one, and the order of the arguments."
                );
            }
        }

        ReadOnlySpan<byte> all = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        Encoding? encoding = Marked(path, all) ?? (System.Text.Unicode.Utf8.IsValid(all) ? Utf8 : null);
        if (encoding is null)
        {
            note?.Invoke($"{path} is not UTF-8, and was read as Windows-1252. If its labels look wrong, save it as UTF-8.");
        }

        bytes.Position = 0;
        return new StreamReader(bytes, encoding ?? Western, detectEncodingFromByteOrderMarks: true);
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
            throw InputException.At(path, $"the folder {folder} does not exist. Create it, or write somewhere else.");
        }
    }

    /// <summary>Writes UTF-8 text, whole or not at all.</summary>
    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, Probe) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>
    /// Writes beside the path and renames, so that the path holds the old file or the whole new one. A link is followed. A pipe or a
    /// device is written to, and stays what it is.
    /// </summary>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        CheckWritable(path);
        if (WriteSpecial(path, write))
        {
            return;
        }

        string target = Resolve(path),
            partial = Path.Combine(Path.GetDirectoryName(target)!, $".hawkline-{Path.GetRandomFileName()}");
        using var unfinished = new Unfinished(partial);
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0))
            {
                write(new OutputStream(file));
            }

            File.Move(partial, target, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = fault.Message.Replace(partial, path, StringComparison.Ordinal).TrimEnd('.'),
                mend = cause == OutputStream.TooLarge ? "Raise the limit, or write less" : "Check the folder's permissions and free space";
            throw new IOException($"{path} was not written: {cause}. {mend}.", fault);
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
    public static string Resolve(string path) => SpecialFiles.Resolve(path);

    /// <summary>Opens a file or a pipe, unbuffered.</summary>
    public static FileStream OpenBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw InputException.At(
                path,
                Directory.Exists(path) ? "this is a folder. Name a file." : "there is no such file. Check the path."
            );
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw InputException.At(path, $"the file cannot be read ({fault.Message.TrimEnd('.')}). Check its permissions.", fault);
        }
    }

    /// <summary>The encoding that the first bytes show, if they do. Its preamble is the byte-order mark.</summary>
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static Encoding? Marked(string path, ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [>= 9, 0, >= 9, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, >= 9, 0, >= 9, ..] => Encoding.BigEndianUnicode,
            _ when IsBinary(head[..Math.Min(head.Length, 1024)]) => throw InputException.At(
                path,
                "this is not a text file. If it is a workbook, save it as CSV; if it is compressed, unpack it."
            ),
            _ => null,
        };

    /// <summary>Fixed-width exports pad text with NUL, so that alone counts only in the first line.</summary>
    private static bool IsBinary(ReadOnlySpan<byte> head) =>
        head.ContainsAnyInRange((byte)1, (byte)8) || (head.IndexOfAny((byte)0, (byte)'\n', (byte)'\r') is >= 0 and int at && head[at] == 0);

    /// <summary>False, with nothing written, for a plain file.</summary>
    private static bool WriteSpecial(string path, Action<Stream> write)
    {
        try
        {
            using FileStream? special = SpecialFiles.OpenForWriting(path);
            if (special is null)
            {
                return false;
            }

            write(new OutputStream(special));

            // Taking the handle moves a descriptor's offset past these bytes, so that later output follows them.
            _ = special.SafeFileHandle;
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} was not written in full: {fault.Message.TrimEnd('.')}. Check it, or name another file.", fault);
        }
    }
}
