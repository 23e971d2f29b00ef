using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>Collects some rows of a path. Of each it keeps only what the plan's columns need.</summary>
internal sealed class PathRows(SimulationPlan plan)
{
    public const string IdColumn = "id",
        ParentColumn = "parent",
        GenerationColumn = "generation";

    private readonly RowBuffer<double> _times = new();
    private readonly RowBuffer<short> _types = new();
    private readonly RowBuffer<short>? _states = plan.Chain is null ? null : new(),
        _kinds = plan.History is null ? null : new();
    private readonly RowBuffer<int>? _bookRows = plan.Book.Follows ? new() : null,
        _marks = plan.Marks is null ? null : new();
    private readonly RowBuffer<(long Number, long Parent, int Generation)>? _ancestry = plan.Options.Parents ? new() : null;

    /// <summary>Adds the row at which the walker stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int type, PathWalker walker)
    {
        _times.Add(walker.Time);
        _types.Add((short)type);
        _states?.Add((short)walker.State);
        _kinds?.Add((short)walker.RowKind);
        _bookRows?.Add(walker.Row);
        _marks?.Add(walker.Mark);
        if (_ancestry is not null)
        {
            (long parent, int generation) = type == EventSeries.NoType ? default : ((IKnowsParents)walker.Source).Ancestry;
            _ancestry.Add((walker.Source.Number, parent, generation));
        }
    }

    /// <summary>The rows. None can be added after this.</summary>
    public EventSeries ToSeries()
    {
        (short[] types, short[] states, short[] kinds) = (_types.Take(), _states?.Take() ?? [], _kinds?.Take() ?? []);
        (int[] bookRows, int[] marks) = (_bookRows?.Take() ?? [], _marks?.Take() ?? []);
        Column[] columns =
        [
            .. plan.Book.Columns(types.Length, row => plan.Book.StateOf(states[row], 0), row => kinds[row], row => bookRows[row]),
            .. plan.Marks?.Columns(types.Length, row => marks[row]) ?? [],
            .. _ancestry is null ? [] : AncestryColumns(_ancestry.Take(), types),
        ];
        return new EventSeries("the simulated series", plan.Origin, _times.Take(), types, plan.Model.Types, columns, plan.Window);
    }

    private static Column[] AncestryColumns((long Number, long Parent, int Generation)[] ancestry, short[] types)
    {
        Column OfEvents(string name, Func<int, long> valueAt) =>
            new TextColumn(name, types.Length, row => types[row] == EventSeries.NoType ? "" : Words.Exact(valueAt(row)));
        return
        [
            OfEvents(IdColumn, row => ancestry[row].Number),
            OfEvents(ParentColumn, row => ancestry[row].Parent),
            OfEvents(GenerationColumn, row => ancestry[row].Generation),
        ];
    }
}
