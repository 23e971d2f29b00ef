using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.History;

namespace Hawkline.Simulation;

/// <summary>The history that a path continues: its events before the start, with their states and impacts.</summary>
internal sealed class SimulatedPast
{
    private readonly EventSeries _history;
    private readonly short[]? _states;
    private readonly double _start;
    private readonly int _end;
    private readonly HawkesModel _model;

    public SimulatedPast(HawkesModel model, EventSeries? history, decimal start)
    {
        _history = history is { Rows: > 0 } ? model.Prepare([history])[0] : EventSeries.Create([]);
        (_model, _start, _end) = (model, _history.Offset(start), RowsKnown(_history, start));
        if (_history.Rows > 0)
        {
            _states = model.States is { } process ? Episodes.LabelCodes(_history, process.Column, process.Names) : null;
            LastState = _states?[Math.Max(0, _end - 1)] ?? 0;
        }
    }

    public delegate void Visitor(int type, int state, ReadOnlySpan<double> impacts, double ago);

    /// <summary>The state that the history leaves, or null if there is no history.</summary>
    public int? LastState { get; }

    public int Events => _end - _history.Codes[.._end].Count(EventSeries.NoType);

    /// <summary>How many rows are known at a time: those before it, and those at it if a window that includes its end has ended.</summary>
    public static int RowsKnown(EventSeries series, decimal time) =>
        series.Window.IncludesEnd && time >= series.Window.To
            ? series.RowsUpTo(series.Offset(time))
            : series.RowsBefore(series.Offset(time));

    /// <summary>Shows each event, the earliest first.</summary>
    public void Visit(Visitor visitor)
    {
        double[]?[][] values = _model.Structure.HasMarks ? [.. _model.Types.Select(ImpactsOf)] : [];
        (double[] impacts, int[] seen) = (new double[values.Length], new int[_model.Types.Count]);
        for (int row = 0; row < _end; row++)
        {
            if (_history.Codes[row] is not EventSeries.NoType and short type)
            {
                for (int target = 0; target < impacts.Length; target++)
                {
                    impacts[target] = values[type][target]?[seen[type]] ?? 1;
                }

                seen[type]++;
                visitor(type, _states?[row] ?? 0, impacts, _start - _history.Times[row]);
            }
        }
    }

    /// <summary>Adds every row to the state of the history factors, and returns the latest kind, if a row has one.</summary>
    /// <param name="state">A state with no rows.</param>
    /// <param name="start">The start, on the paths' clock.</param>
    public int? AddRows(HistoryState state, double start)
    {
        HistoryRows? rows = _end > 0 ? new HistoryRows(state.Network.Inputs, _history) : null;
        int? latest = null;
        for (int row = 0; row < _end; row++)
        {
            state.Add(start - (_start - _history.Times[row]), rows!.KindAt(row), rows.ValuesAt(row));
            latest = rows.KindAt(row) is >= 0 and int kind ? kind : latest;
        }

        return latest;
    }

    /// <summary>For each target, the impact of each of a source's events, or null for 1.</summary>
    private double[]?[] ImpactsOf(string source)
    {
        int[] rows = [.. Enumerable.Range(0, _end).Where(row => _history.TypeAt(row) == source)];
        return [.. _model.Intensities.Select(target => rows.Length > 0 ? target.ImpactOf(source)?.Of(_history, rows) : null)];
    }
}
