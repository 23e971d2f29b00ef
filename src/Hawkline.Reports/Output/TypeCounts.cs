using System.Text.Json;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The number of events of each type, as a table or as JSON.</summary>
internal sealed class TypeCounts(IReadOnlyList<string> types, IReadOnlyList<long> counts)
{
    public long Total => counts.Sum();

    /// <summary>The events in the episodes' windows.</summary>
    public static TypeCounts Of(IReadOnlyList<EventSeries> episodes)
    {
        string[] types = Episodes.Types(episodes);
        return new TypeCounts(types, [.. Episodes.Counts(episodes, types)]);
    }

    public void AddTo(Page page) =>
        page.Table("Events", ["type", "events>"], types.Zip(counts, (type, count) => new[] { type, Words.Count(count) }));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("events", Total);
        json.WriteNumbers("counts", types.Zip(counts, (type, count) => KeyValuePair.Create(type, (double)count)));
    }
}
