using System.Runtime.InteropServices;
using Hawkline.Data.Formats.Itch;
using Hawkline.Data.Output;
using Hawkline.Data.Sources;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Lists and reads many stocks of Nasdaq TotalView-ITCH files, in one pass through each file.</summary>
public static class Instruments
{
    /// <summary>What stands for each stock's symbol in the path of its table.</summary>
    public const string Placeholder = "{symbol}";

    /// <summary>Each symbol with the number of its messages, in alphabetical order.</summary>
    /// <exception cref="InputException">A file is missing, wrong, or not ITCH.</exception>
    public static IReadOnlyDictionary<string, long> List(
        IEnumerable<string> paths,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Reading reading = ReadOption.Begin(options: null, progress, cancellationToken);
        Dictionary<string, long> counts = [];
        foreach (string symbol in Files(paths, reading).SelectMany(file => ItchFormat.EachSymbol(file, reading)))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, symbol, out _)++;
        }

        return new SortedDictionary<string, long>(counts, StringComparer.Ordinal);
    }

    /// <summary>
    /// Gives for each stock what <see cref="EventReader"/> would, by symbol in alphabetical order. <see cref="ReadOptions.Symbol"/> names
    /// the stocks, separated by commas. Without it, every stock that has an order or a trade is read, and all their rows are held.
    /// </summary>
    /// <exception cref="InputException">A file is missing, wrong, or not ITCH, or it lacks a stock that was named.</exception>
    public static IReadOnlyDictionary<string, EventData> Read(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Reading reading = ReadOption.Begin(options, progress, cancellationToken);
        HashSet<string>? wanted = reading
            .Given.Symbol?.Split(',', StringSplitOptions.TrimEntries)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, Reading> readings = [];
        Reading? Choose(string symbol) =>
            wanted?.Contains(symbol) == false
                ? null
                : CollectionsMarshal.GetValueRefOrAddDefault(readings, symbol, out _) ??=
                    ReadOption.Begin(reading.Given with { Symbol = symbol }, progress: null, cancellationToken);

        List<(string Symbol, Input Day)> days = [];
        foreach (Source file in Files(paths, reading))
        {
            var day = ItchDay.Read(file, Choose, reading);
            days.AddRange(
                (wanted?.Select(day.Stock) ?? day.Active).Select(stock =>
                    (stock.Symbol, new Input(InputKind.Book, [file], (scheme, _) => [day.Finish(stock, scheme)]))
                )
            );
        }

        SortedDictionary<string, EventData> stocks = new(StringComparer.Ordinal);
        foreach (IGrouping<string, Input> stock in days.GroupBy(each => each.Symbol, each => each.Day))
        {
            reading.Notes.ForEach(readings[stock.Key].Note);
            stocks[stock.Key] = new EpisodeSource([.. stock], readings[stock.Key]).ReadToEnd();
        }

        return stocks;
    }

    /// <summary>
    /// Reads as <see cref="Read"/> does, and writes the rows of each stock's window as an event table, at <paramref name="pattern"/> with
    /// its symbol in place of <see cref="Placeholder"/>. Signs in a symbol are escaped as in a URL, but for <c>-</c> and an inner dot.
    /// </summary>
    /// <exception cref="InputException">An input cannot be read, or a table cannot be written.</exception>
    public static IReadOnlyDictionary<string, EventData> WriteTables(
        IEnumerable<string> paths,
        string pattern,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(pattern);
        if (!Path.GetFileName(pattern).Contains(Placeholder, StringComparison.Ordinal))
        {
            throw InputException.At(pattern, $"each stock needs a file of its own. Put {Placeholder} in the file's name.");
        }

        FileEndings.CheckTable(pattern);
        TextFiles.CheckWritable(pattern);
        IReadOnlyDictionary<string, EventData> stocks = Read(paths, options, progress, cancellationToken);
        foreach ((string symbol, EventData data) in stocks)
        {
            string name = Uri.EscapeDataString(symbol),
                path = pattern.Replace(Placeholder, name is ['.', ..] ? "%2E" + name[1..] : name, StringComparison.Ordinal);
            if (data.Files.Any(file => TextFiles.Resolve(file) == TextFiles.Resolve(path)))
            {
                throw InputException.At(path, $"this is an input, and the table of {symbol} would replace it. Choose another name.");
            }

            LearntEncoding[] encodings = data.Episodes[0].Rows > 0 ? LearntEncoding.Learn(LearntEncoding.Names, data.Episodes) : [];
            EventTable.Write(
                path,
                [.. data.Episodes.Select(episode => LearntEncoding.Apply(encodings, episode).WithoutHistory())],
                progress,
                cancellationToken
            );
        }

        return stocks;
    }

    /// <summary>Every input is checked before the first is given, and progress counts them as they are taken.</summary>
    private static IEnumerable<Source> Files(IEnumerable<string> paths, Reading reading)
    {
        IReadOnlyList<Input> inputs = EventReader.Find(paths, reading.Given, reading.Note, reading.Cancellation);
        if (inputs.FirstOrDefault(input => !ItchFormat.Holds(input.Sources[0], reading)) is { } other)
        {
            throw InputException.At(
                other.Name,
                "only ITCH 5.0 files are listed, or read for many stocks at once. Read this one with a single "
                    + $"{OptionName.Symbol}; "
                    + "without that option, a file of several instruments names them."
            );
        }

        foreach ((int index, Input input) in inputs.Index())
        {
            reading.Inputs = (index, inputs.Count);
            yield return input.Sources[0];
            input.Sources[0].Rest();
        }
    }
}
