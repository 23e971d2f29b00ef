using Hawkline.Data.Formats;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Inputs;

/// <summary>
/// Expands paths into inputs: it opens folders and archives, tells each file's format from its head, and joins the files that belong
/// together. A file that cannot be read becomes an input that says why.
/// </summary>
internal sealed class InputFinder(Reading reading)
{
    private static readonly string[] DataEndings = [.. Signatures.Endings],
        DoubtfulEndings = [".txt", ".dat", ".tab", ".psv", ""],
        OtherEndings = [".checksum", ".json", ".toml", ".html", ".md", ".pdf", ".png", ".svg", ".log", ".py", ".ipynb", ".r", ".sh"];

    private readonly List<Input> _inputs = [];
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<Input, MarketLayout> _halves = [];
    private readonly Dictionary<Input, Func<MarketLayout, Input>> _books = [];

    public void Add(string path)
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        if (path == Source.StandardInput)
        {
            Add(Source.OfStandardInput(reading.Cancellation));
        }
        else if (Directory.Exists(path))
        {
            List<Input> inside = InFolder(path);
            Take(inside.Count > 0 ? inside : throw NothingIn(path));
        }
        else if (File.Exists(path))
        {
            Add(Source.OfFile(path));
        }
        else if (Glob.IsPattern(path) && Glob.Expand(path) is { Length: > 0 } matches)
        {
            Array.ForEach(matches, Add);
        }
        else
        {
            InArchive(path).ForEach(Add);
        }
    }

    public void Add(Source source) => Take(Recognise(source));

    /// <summary>The inputs in the order that they were named, with trades joined to their quotes.</summary>
    public List<Input> Finish()
    {
        _inputs.ForEach(input => input.Sources[0].Rest());
        BookTradePairs.Join(_inputs, _books, _halves, reading);
        return _halves.Count == 0 ? _inputs : TradeQuotePairs.Join(_inputs, _halves, reading);
    }

    private static InputException NothingIn(string path) =>
        InputException.At(path, "it holds no LOBSTER pair, other market file or event table. Name the files to read.");

    private static bool HasEnding(Source source, string[] endings) =>
        endings.Contains(Path.GetExtension(source.FileName), StringComparer.OrdinalIgnoreCase);

    private static bool MayBeData(Source source) =>
        source.FileName is not ['.', ..]
        && !source.FileName.Contains("readme", StringComparison.OrdinalIgnoreCase)
        && !HasEnding(source, OtherEndings);

    private void Take(List<Input> inputs) => _inputs.AddRange(inputs.Where(input => _taken.Add(input.Sources[0].Key)));

    /// <summary>The entries that a path such as <c>days.7z/*_message_1.csv</c> names.</summary>
    private List<Source> InArchive(string path)
    {
        string? file = Path.GetDirectoryName(path.Length > 0 ? path : ".");
        while (!string.IsNullOrEmpty(file) && !Path.Exists(file))
        {
            file = Path.GetDirectoryName(file);
        }

        List<Source> Matching(Source source) =>
            source.ContentOf(reading).IsArchive()
                ?
                [
                    .. new Archive(source, reading).Entries.SelectMany(entry =>
                        entry.Name == path || Glob.Matches(path, entry.Name) ? [entry]
                        : path.StartsWith(entry.Name + "/", StringComparison.Ordinal) ? Matching(entry)
                        : []
                    ),
                ]
                : [];
        return File.Exists(file) && Matching(Source.OfFile(path[..file.Length])) is { Count: > 0 } entries
            ? entries
            : throw InputException.At(
                path,
                $"{(Glob.IsPattern(path) ? "no file matches this pattern" : "there is no such file")}. Check the path."
            );
    }

    /// <summary>The folders inside are read only if the folder itself holds nothing.</summary>
    private List<Input> InFolder(string folder) =>
        Choose(folder, Source.InFolder(folder)) is { Count: > 0 } inputs
            ? inputs
            :
            [
                .. Directory
                    .EnumerateDirectories(
                        folder,
                        "*",
                        new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint }
                    )
                    .Order(StringComparer.Ordinal)
                    .SelectMany(InFolder),
            ];

    /// <summary>
    /// The market files of a folder or an archive, or else its tables. Tables beside market files are usually their results.
    /// </summary>
    private List<Input> Choose(string container, IReadOnlyList<Source> all)
    {
        Source[] sources = [.. all.Where(MayBeData)];
        List<Input> inputs =
        [
            .. sources.SelectMany(source =>
                HasEnding(source, DataEndings) || (sources.Length == 1 && source.Archive is not null) ? Recognise(source)
                : HasEnding(source, DoubtfulEndings) ? Recognise(source, isDoubtful: true)
                : []
            ),
        ];
        if (inputs.Exists(input => input.Kind is InputKind.Book or InputKind.Trades))
        {
            inputs.RemoveAll(input => input.Kind == InputKind.Table && !_halves.ContainsKey(input));
        }

        HashSet<string> used = [];
        foreach (Source source in inputs.SelectMany(input => input.Sources))
        {
            for (Source? outer = source; outer is not null; outer = outer.Archive?.Source)
            {
                used.Add(outer.Key);
            }
        }

        string[] others = [.. sources.Where(source => !used.Contains(source.Key)).Select(source => source.FileName)];
        if (inputs.Count > 0 && others.Length > 0)
        {
            reading.Note($"{container}: these files were not read: {Words.List(others, 5)}. To read one, name it.");
        }

        return inputs;
    }

    private bool IsPlainlyData(Input input) =>
        input.Kind != InputKind.Broken
        && (input.Kind != InputKind.Table || RowFiles.SampleOf(input.Sources[0], reading).Rows is [.., { } row] && CellText.IsTime(row[0]));

    private List<Input> Recognise(Source source, bool isDoubtful = false)
    {
        List<Input> inputs = InputsOf(source).FindAll(input => !isDoubtful || IsPlainlyData(input));

        // The heads of thousands of files would take gigabytes.
        source.Forget();
        return inputs;
    }

    private List<Input> InputsOf(Source source)
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        try
        {
            if (KnownFormats.RecogniseByName(source) is { } named)
            {
                return [named];
            }

            if (source.ContentOf(reading).IsArchive())
            {
                var archive = new Archive(source, reading);
                List<Input> inside = Choose(source.Name, archive.Entries);
                archive.Rest();
                return inside.Count > 0 ? inside : throw NothingIn(source.Name);
            }

            return [OfFile(source)];
        }
        catch (InputException fault)
        {
            return [Input.Broken(source, fault)];
        }
    }

    private Input OfFile(Source source)
    {
        Recognition claim = KnownFormats.Recognise(new FileHead(source, reading));
        Input input = claim.Open();
        if (claim.WithTrades is { } withTrades)
        {
            _books[input] = withTrades;
        }

        if (claim.Layout is { } layout)
        {
            _halves[input] = layout;
        }

        return input;
    }
}
