using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>The number of events of each type, as a table or as JSON.</summary>
internal sealed class TypeCounts(IReadOnlyList<string> types, long[] counts)
{
    public long Total => counts.Sum();

    public void AddTo(Page page) =>
        page.Table("Events", ["type", "events>"], types.Zip(counts, (type, count) => new[] { type, Words.Count(count) }));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("events", Total);
        json.WriteNumbers("counts", types.Zip(counts, (type, count) => KeyValuePair.Create(type, (double)count)));
    }
}
