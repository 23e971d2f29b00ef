using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>
/// Reads several instruments as one process, with types such as <c>AAPL:P+</c> and columns such as <c>AAPL:imbalance</c>.
/// </summary>
public static class JointReader
{
    /// <summary>
    /// Reads each instrument with the same options, and merges them on the time that all of them cover. An instrument may have several
    /// episodes. They are matched by date where all have one, and else in order. Ties are resolved within each instrument.
    /// </summary>
    /// <param name="inputs">An instrument's name and an input of it. A name that comes again adds episodes.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the reading goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">A name or a file is wrong, or the instruments share no time.</exception>
    public static EventData Read(
        IEnumerable<(string Instrument, string Path)> inputs,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        IGrouping<string, string>[] paths = [.. inputs.GroupBy(input => input.Instrument, input => input.Path)];
        ArgumentOutOfRangeException.ThrowIfZero(paths.Length, nameof(inputs));
        if (paths.FirstOrDefault(each => !OtherInstrument.IsName(each.Key)) is { } odd)
        {
            throw new InputException(
                $"{Words.Quote(odd.Key)} cannot name an instrument. Use letters, digits, '_', '-' and '.', as in AAPL."
            );
        }

        // The columns that are wanted go by their joint names, which no single table has.
        options = options is { Columns.Count: > 0 } ? options with { Columns = null } : options ?? new ReadOptions();

        // An option is idle only if no instrument has a use for it.
        ReadOptions ofEach = options with { Named = [] };
        (string Name, EventData Data)[] parts =
        [
            .. paths.Select(each => (each.Key, EventReader.ReadAll(each, ofEach, progress, cancellationToken))),
        ];
        List<string> notes = [.. parts.SelectMany(part => part.Data.Notes).Distinct()];
        EventSeries[] episodes = [.. Match(parts, notes).Select(day => Merge(day, notes, cancellationToken))];
        EventData first = parts.Select(part => part.Data).FirstOrDefault(data => data.Settings.Scheme is not null) ?? parts[0].Data;
        bool hasTable = parts.Any(part => part.Data.HasTable),
            fitsScheme = first.Episodes.Take(1).All(episode => Scheme.Has(options.Settings.Scheme, episode.Types));
        string[] idle = IdleOptions.Warnings(options, first.Settings.Scheme is not null, hasTable, fitsScheme);
        return new EventData(episodes, first.Settings, Total(parts.Select(part => part.Data.Rows)), notes)
        {
            Warnings = [.. parts.SelectMany(part => part.Data.Warnings).Distinct(), .. idle],
            Files = [.. parts.SelectMany(part => part.Data.Files)],
            Zones = [.. parts.SelectMany(part => part.Data.Zones).Distinct()],
            HasBook = parts.All(part => part.Data.HasBook),
            HasTable = hasTable,
        };
    }

    /// <summary>A name for an instrument that was given none: the start of its file's name, which in LOBSTER is the ticker.</summary>
    internal static string NameOf(string path)
    {
        string file = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        if (
            Directory.Exists(path)
            && Directory.EnumerateFiles(path, "*_message_*").Order(StringComparer.Ordinal).FirstOrDefault() is { } messages
        )
        {
            file = Path.GetFileName(messages);
        }

        return string.Concat(file.TakeWhile(letter => char.IsLetterOrDigit(letter) || letter == '-')) is { Length: > 0 } name
            ? name
            : "main";
    }

    private static (string Name, EventSeries Series)[][] Match((string Name, EventData Data)[] parts, List<string> notes)
    {
        bool dated = parts.All(part =>
            part.Data.Episodes.All(episode => episode.Date is not null)
            && part.Data.Episodes.DistinctBy(episode => episode.Date).Count() == part.Data.Episodes.Count
        );
        if (!dated)
        {
            return parts.All(part => part.Data.Episodes.Count == parts[0].Data.Episodes.Count)
                ? [.. parts[0].Data.Episodes.Select((_, index) => Array.ConvertAll(parts, part => (part.Name, part.Data.Episodes[index])))]
                : throw new InputException(
                    "The instruments' episodes cannot be matched: "
                        + Words.List(parts.Select(part => $"{part.Name} has {Words.Count(part.Data.Episodes.Count)}"))
                        + ". Give each the same number, in the same order."
                );
        }

        (string Name, EventSeries Series)[][] days =
        [
            .. parts
                .SelectMany(part => part.Data.Episodes.Select(episode => (part.Name, Series: episode)))
                .GroupBy(each => each.Series.Date)
                .Select(day => day.ToArray()),
        ];
        string[] alone = [.. days.Where(day => day.Length < parts.Length).SelectMany(day => day.Select(each => each.Series.Name))];
        if (days.All(day => day.Length < parts.Length))
        {
            throw new InputException($"The instruments have no date in common: {Words.List(alone, 6)}. Give inputs of the same days.");
        }

        if (alone.Length > 0)
        {
            notes.Add($"Left out, since not every instrument has their date: {Words.List(alone, 6)}.");
        }

        return Array.FindAll(days, day => day.Length == parts.Length);
    }

    private static EventSeries Merge((string Name, EventSeries Series)[] day, List<string> notes, CancellationToken cancellation)
    {
        EventSeries joint = JointSeries.Merge(day, cancellation);
        string note = $"The window is {joint.Window}, the time that all the instruments cover.";
        if (day.Any(each => each.Series.Window != joint.Window) && !notes.Contains(note))
        {
            notes.Add(note);
        }

        return joint;
    }

    private static RowCounts Total(IEnumerable<RowCounts> parts)
    {
        var total = new RowCounts();
        foreach (RowCounts rows in parts)
        {
            (total.Read, total.Used, total.Merged) = (total.Read + rows.Read, total.Used + rows.Used, total.Merged + rows.Merged);
            foreach ((string reason, long count) in rows.Skipped)
            {
                total.Skip(reason, count);
            }
        }

        return total;
    }
}
