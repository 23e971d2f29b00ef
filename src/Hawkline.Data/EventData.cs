using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>What was read from some inputs.</summary>
public sealed class EventData
{
    internal EventData(IReadOnlyList<EventSeries> episodes, DataSettings settings, RowCounts rows, IReadOnlyList<string> notes) =>
        (Episodes, Settings, Rows, Notes) = (episodes, settings, rows, notes);

    /// <summary>One series for each day of market data, and for each table or each of its episodes.</summary>
    public IReadOnlyList<EventSeries> Episodes { get; }

    /// <summary>The settings that applied. The scheme is null unless market data was read.</summary>
    public DataSettings Settings { get; }

    /// <summary>What became of every row.</summary>
    public RowCounts Rows { get; }

    /// <summary>What the reader assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Evidence that an input may have been misread, such as many rows out of order, each with its mend.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Every file that was read.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    internal bool HasTable { get; init; }

    /// <summary>The time zones in which times of day are counted. Empty if neither an input nor the user names one.</summary>
    internal IReadOnlyCollection<string> Zones { get; init; } = [];

    /// <summary>The time zone of the times of day, in words.</summary>
    internal string ZoneName => Zones.Count > 0 ? Words.List(Zones, 2) : "the file's own clock";

    /// <summary>Whether every input has quotes, and so the columns of a book.</summary>
    internal bool HasBook { get; init; }

    internal EventData With(IReadOnlyList<EventSeries> episodes) =>
        new(episodes, Settings, Rows, Notes)
        {
            Warnings = Warnings,
            Files = Files,
            Zones = Zones,
            HasTable = HasTable,
            HasBook = HasBook,
        };
}
