using System.Collections.ObjectModel;
using Hawkline.Events;
using Hawkline.Events.Encodings;

namespace Hawkline.Models;

/// <summary>How a raw file becomes events. A fitted model keeps its settings, so that new data is read in the same way.</summary>
public sealed record DataSettings
{
    /// <summary>How order-book updates are classified, such as <c>pressure</c>. Null for an event table, or for the default.</summary>
    public string? Scheme { get; init; }

    /// <summary>Whether hidden executions count as trades.</summary>
    public bool Hidden { get; init; }

    /// <summary>The tick, in the currency of the prices. Null finds it from the quotes.</summary>
    public decimal? Tick { get; init; }

    /// <summary>What is done with events that share a timestamp.</summary>
    public Ties Ties { get; init; }

    /// <summary>The seed of <see cref="Ties.Jitter"/>.</summary>
    public long Seed { get; init; } = 1;

    internal IReadOnlyList<LearntEncoding> Encodings { get; init; } = [];

    /// <summary>The model's columns that the data holds under names such as <c>log(size)</c>, and that are not to be computed.</summary>
    internal IReadOnlyList<string> OwnColumns { get; init; } = [];

    /// <summary>
    /// The reading options that were given, such as <c>timeColumn</c> and <c>symbol</c>, by their keys in the model file.
    /// They apply to a later file where they fit it.
    /// </summary>
    internal IReadOnlyDictionary<string, string> Choices { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}
