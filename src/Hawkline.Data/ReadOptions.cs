using Hawkline.Models;

namespace Hawkline.Data;

/// <summary>How to read an input. None is needed.</summary>
public sealed record ReadOptions
{
    /// <summary>How rows become events. To read data for a fitted model, pass its <see cref="HawkesModel.Data"/>.</summary>
    public DataSettings Settings { get; init; } = new();

    /// <summary>The start of each episode's window, in seconds on its own clock. Earlier events are history.</summary>
    public decimal? From { get; init; }

    /// <summary>The end of each episode's window, which is not included.</summary>
    public decimal? To { get; init; }

    /// <summary>The column of times, if it has none of the usual names: a name, <c>DATE+TIME</c>, or with no header a position.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>A table's column of types, if it is not <c>type</c>.</summary>
    public string? TypeColumn { get; init; }

    /// <summary>A table's column whose different values are different episodes, if it is not <c>episode</c>.</summary>
    public string? EpisodeColumn { get; init; }

    /// <summary>
    /// The names of the columns of a file that has no header, as in <c>time,price,size</c>. Lists for files of different widths are
    /// separated by semicolons.
    /// </summary>
    public string? Header { get; init; }

    /// <summary>The unit of numeric times. Null takes it from the header or the size of a Unix time, and is otherwise seconds.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The zone, such as <c>America/New_York</c>, whose midnights begin the days, and of times that state no offset.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The order in dates such as 01/02/2024. Null finds it from the dates.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The decimal mark of a number such as 1,234. Null finds it from the other numbers.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of text that is not Unicode, such as <c>cp1251</c> or <c>gbk</c>. Null for Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The instrument to read from a market file that has several.</summary>
    public string? Symbol { get; init; }

    /// <summary>The exchange to read from a market file that has several, or <c>all</c>. Null for the one that quotes most.</summary>
    public string? Exchange { get; init; }

    /// <summary>The columns of trades and quotes that have unusual names, as in <c>time=ts,price=px,bid=b,ask=a</c>.</summary>
    public string? Map { get; init; }

    /// <summary>Other instruments whose books give covariates, each as NAME=INPUT.</summary>
    public IReadOnlyList<string> With { get; init; } = [];

    /// <summary>The columns that will be used, so that a table's others take no time or memory. Null for all.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The options that the user named, as opposed to a model's settings. Null where that is not known.</summary>
    internal IReadOnlyList<string>? Named { get; init; }
}
