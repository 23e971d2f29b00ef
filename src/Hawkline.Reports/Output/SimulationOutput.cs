using System.Globalization;
using System.Text.Json;
using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What was simulated, as JSON and as text.</summary>
internal static class SimulationOutput
{
    public static void Write(Utf8JsonWriter json, SimulatedTable table)
    {
        ModelWriter.WriteWindow(json, table.Window);
        json.WriteNumber("seed", table.Plan.Options.Seed);
        new TypeCounts(table.Plan.Model.Types, table.Counts).Write(json);
    }

    public static Page Text(SimulatedTable table)
    {
        SimulationPlan plan = table.Plan;
        var counts = new TypeCounts(plan.Model.Types, table.Counts);
        string seed = plan.Options.Seed.ToString(CultureInfo.InvariantCulture);
        var page = new Page([
            ("Simulated", $"{Words.Count(counts.Total, "event")} into {table.Path}, with seed {seed}"),
            ("Window", plan.Window.ToString()),
            ("Marks", plan.Marks?.Source is { } source ? $"{Words.List(plan.Marks.Drawn)}, drawn from {source}" : ""),
        ]);
        counts.AddTo(page);
        return page;
    }
}
