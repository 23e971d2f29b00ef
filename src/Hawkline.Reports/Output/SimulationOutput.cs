using System.Globalization;
using System.Text.Json;
using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What was simulated, as JSON and as text.</summary>
internal static class SimulationOutput
{
    public static void Write(Utf8JsonWriter json, SimulatedTable table)
    {
        ModelWriter.WriteWindow(json, table.Window);
        json.WriteNumber("seed", table.Seed);
        new TypeCounts(table.Types, table.Counts).Write(json);
        if (table.Orders is var (messages, files))
        {
            json.WriteNumber("messages", messages);
            json.WriteList("lobster", files);
        }
    }

    public static Page Text(SimulatedTable table)
    {
        var counts = new TypeCounts(table.Types, table.Counts);
        string seed = table.Seed.ToString(CultureInfo.InvariantCulture);
        var page = new Page([
            ("Simulated", $"{Words.Count(counts.Total, "event")} into {table.Path}, with seed {seed}"),
            ("Window", table.Window.ToString()),
            ("Marks", table.Marks),
            ("Messages", table.Orders is var (messages, _) ? Words.Count(messages) : ""),
            ("LOBSTER", string.Join(" and ", table.Orders?.Lobster ?? [])),
        ]);
        counts.AddTo(page);
        return page;
    }
}
