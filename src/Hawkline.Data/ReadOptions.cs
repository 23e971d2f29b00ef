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

    /// <summary>A table's column of times, if it is not <c>time</c>.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>A table's column of types, if it is not <c>type</c>.</summary>
    public string? TypeColumn { get; init; }

    /// <summary>
    /// The unit of a table's times: <c>ns</c>, <c>us</c>, <c>ms</c>, <c>s</c>, <c>m</c>, <c>h</c> or <c>d</c>. Null for seconds.
    /// </summary>
    public string? TimeUnit { get; init; }

    /// <summary>The columns that will be used, so that a table's others take no time or memory. Null for all.</summary>
    internal IReadOnlyList<string>? Columns { get; init; }
}
