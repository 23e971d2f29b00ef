using Hawkline.Data.Inputs;
using Hawkline.Data.Sources;

namespace Hawkline.Data;

/// <summary>Reads market data and event tables, which it tells apart by their content.</summary>
public static class EventReader
{
    /// <summary>
    /// Reads a file, a folder, an archive or a pattern. For a LOBSTER pair, name either file. <c>-</c> is standard input.
    /// </summary>
    /// <exception cref="InputException">A file is missing or wrong. The message gives the line, the cause and the mend.</exception>
    public static EventData Read(
        string path,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => ReadAll([path], options, progress, cancellationToken);

    /// <summary>
    /// Reads several inputs as independent episodes of one process. Trades are joined to the quotes that are named with them.
    /// A file or a pair that is named twice is read once.
    /// </summary>
    /// <exception cref="InputException">A file is missing or wrong. The message gives the line, the cause and the mend.</exception>
    public static EventData ReadAll(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => Open(paths, options, progress, cancellationToken).ReadToEnd();

#pragma warning disable RS0026 // A stream and a name cannot be taken for a path and its options.
    /// <summary>Reads one file or archive of any format from the rest of a stream, which is held in memory and left open.</summary>
    /// <param name="stream">The bytes, which need not be seekable.</param>
    /// <param name="name">What messages and episodes call it. Give the file's own name if that holds its date or kind.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="progress">Told how much has been parsed.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InputException">The data is wrong. The message gives the line, the cause and the mend.</exception>
    public static EventData Read(
        Stream stream,
        string name,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
#pragma warning restore RS0026
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrEmpty(name);
        Reading reading = ReadOption.Begin(options, progress, cancellationToken);
        var finder = new InputFinder(reading);
        finder.Add(Source.OfStream(stream, name, cancellationToken));
        return new EpisodeSource(finder.Finish(), reading).ReadToEnd();
    }

    /// <summary>Reads inputs that <see cref="Find(IEnumerable{string}, ReadOptions?, Action{string}?, CancellationToken)"/> gave.</summary>
    internal static EventData Read(
        IReadOnlyList<Input> inputs,
        ReadOptions? options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    ) => new EpisodeSource(inputs, ReadOption.Begin(options, progress, cancellation)).ReadToEnd();

    /// <summary>Recognises the inputs, whose episodes are then read one at a time.</summary>
    /// <exception cref="InputException">An input is missing, or cannot be read at all.</exception>
    public static EpisodeSource Open(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Reading reading = ReadOption.Begin(options, progress, cancellationToken);
        return new EpisodeSource(Find(paths, reading), reading);
    }

    /// <summary>
    /// Expands files, folders, archives and patterns into inputs, from no more than the head of each file. Only a path that names
    /// nothing is refused here: a bad file becomes an input that is refused when it is read.
    /// </summary>
    internal static IReadOnlyList<Input> Find(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        Action<string>? note = null,
        CancellationToken cancellation = default
    )
    {
        Reading reading = ReadOption.Begin(options, progress: null, cancellation);
        List<Input> inputs = Find(paths, reading);
        reading.Notes.ForEach(note ?? (_ => { }));
        reading.Warnings.ForEach(note ?? (_ => { }));
        return inputs;
    }

    private static List<Input> Find(IEnumerable<string> paths, Reading reading)
    {
        ArgumentNullException.ThrowIfNull(paths);
        var finder = new InputFinder(reading);
        HashSet<string> named = [];
        foreach (string path in paths)
        {
            ArgumentNullException.ThrowIfNull(path, nameof(paths));
            finder.Add(path);
            if (!named.Add(Path.GetFullPath(path)))
            {
                reading.Note($"{path} is named more than once, and was read once.");
            }
        }

        return named.Count > 0 ? finder.Finish() : throw new ArgumentException("Give at least one input.", nameof(paths));
    }
}
