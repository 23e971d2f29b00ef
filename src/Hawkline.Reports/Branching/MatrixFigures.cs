using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Branching;

/// <summary>The heat maps of a branching report.</summary>
internal static class MatrixFigures
{
    private const string Unit = "events for each source event";

    /// <summary>Maps beyond this many cells in all are left to the tables, which keeps the page small.</summary>
    private const int MostCells = 5000,
        MostMaps = 12;

    /// <summary>Above this many types, a map needs the whole width for its numbers.</summary>
    private const int SideBySide = 8;

    public static Figure Branching(BranchingResult result)
    {
        List<Panel> maps = [Map("G", result.Types, (i, j) => result.Branching[i][j])];
        if (result.StandardErrors is { } errors)
        {
            maps.Add(
                new HeatMap(
                    "Standard error",
                    Axis.Categories("target", result.Types),
                    Axis.Categories("source", result.Types),
                    Unit,
                    (i, j) => errors[i][j]
                )
            );
        }

        return new Figure(
            "branching",
            "The branching matrix G",
            "The events of the row's type that one event of the column's type triggers directly. Red excites, and blue inhibits.",
            maps
        )
        {
            Columns = result.Types.Count <= SideBySide ? maps.Count : 1,
        };
    }

    public static Figure Descendants(BranchingResult result) =>
        new(
            "descendants",
            "All descendants, Ψ = (I − G)⁻¹ − I",
            "The events of the row's type that one event of the column's type triggers over all generations.",
            Map("Ψ", result.Types, (i, j) => result.Descendants[i][j])
        );

    /// <summary>The blocks between instruments, which the blocks within them would drown.</summary>
    public static Figure Across(BranchingResult result, string name, string symbol, IReadOnlyList<IReadOnlyList<double>> matrix)
    {
        TypeGroup[] instruments = TypeNames.Instruments(result.Types);
        (TypeGroup To, TypeGroup From)[] blocks =
        [
            .. instruments.SelectMany(_ => instruments, (from, to) => (to, from)).Where(pair => pair.to != pair.from),
        ];
        Axis Names(string role, TypeGroup group) =>
            Axis.Categories($"{role} in {group.Name}", group.Types.Select(type => result.Types[type][(group.Name.Length + 1)..]));
        bool Within(int i, int j) => instruments.Any(group => group.Types.Contains(i) && group.Types.Contains(j));
        double? limit = blocks.Max(block => block.To.Types.Max(i => block.From.Types.Max(j => (double?)Math.Abs(matrix[i][j]))));
        Panel[] maps =
            blocks.Length > MostMaps
                ? [Map(symbol, result.Types, (i, j) => Within(i, j) ? double.NaN : matrix[i][j])]
                :
                [
                    .. blocks.Select(block => new HeatMap(
                        $"{block.From.Name} → {block.To.Name}",
                        Names("target", block.To),
                        Names("source", block.From),
                        Unit,
                        (i, j) => matrix[block.To.Types[i]][block.From.Types[j]]
                    )
                    {
                        Diverging = true,
                        Limit = limit,
                    }),
                ];
        return new Figure(
            name,
            $"{symbol} between instruments",
            "The blocks between different instruments, on a scale of their own.",
            maps
        );
    }

    public static Figure Slots(BranchingAnalysis analysis, bool clock)
    {
        IReadOnlyList<string> types = analysis.Result.Types;
        Refit[] slots =
            analysis.SlotRefits.Length <= MostMaps && analysis.SlotRefits.Length * types.Count * types.Count <= MostCells
                ? analysis.SlotRefits
                : [];
        double limit = analysis.Result.Branching.Max(row => row.Max(Math.Abs));
        return new Figure(
            "slots",
            "G in slots of time",
            "Each slot is estimated alone, with the settings and the colours of the whole. A type with no events in a slot is grey.",
            [.. slots.Select(slot => Map(BranchingTables.Span(slot.Window, clock), types, slot.Entry, limit))]
        );
    }

    private static HeatMap Map(string title, IReadOnlyList<string> types, Func<int, int, double> value, double? limit = null) =>
        new(title, Axis.Categories("target", types), Axis.Categories("source", types), Unit, value) { Diverging = true, Limit = limit };
}
