using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Events;

namespace Hawkline.Data;

/// <summary>One file, or two that belong together, recognised but not yet read.</summary>
/// <param name="kind">What it gives.</param>
/// <param name="sources">Its files.</param>
/// <param name="read">Reads its episodes, one at a time. A table has no use for the scheme.</param>
internal sealed class Input(InputKind kind, Source[] sources, Func<Scheme, Reading, IEnumerable<EventSeries>> read)
{
    public InputKind Kind => kind;

    /// <summary>What to call it: the path of its first file.</summary>
    public string Name => sources[0].Name;

    /// <summary>The paths that give this input again, and no other.</summary>
    public string[] Paths => Array.ConvertAll(sources, source => source.Name);

    /// <summary>The files on disk that it reads.</summary>
    public string[] Files => [.. sources.Select(source => source.File).OfType<string>().Distinct()];

    /// <summary>Whether its episodes are calendar days, cut from a file that may span several.</summary>
    public bool IsCutIntoDays { get; init; }

    public IReadOnlyList<Source> Sources => sources;

    public static Input Broken(Source source, InputException fault) => new(InputKind.Broken, [source], (_, _) => throw fault);

    public IEnumerable<EventSeries> Read(Scheme scheme, Reading reading) => read(scheme, reading);
}

/// <summary>What an input gives.</summary>
internal enum InputKind
{
    Table,

    /// <summary>Trades without quotes.</summary>
    Trades,
    Book,

    /// <summary>It cannot be read, and says why when it is.</summary>
    Broken,
}
