using Hawkline.Events;
using Hawkline.Models;

namespace Hawkline.Simulation;

/// <summary>The history that a path continues: its events before the start, with their states and impacts.</summary>
internal sealed class SimulatedPast
{
    private readonly EventSeries _history;
    private readonly short[]? _states;
    private readonly double _start;
    private readonly int _end;

    /// <summary>For each target, each row's impact on it. Empty for a model without marks.</summary>
    private readonly RowValues[] _impacts;

    public SimulatedPast(HawkesModel model, EventSeries? history, decimal start)
    {
        _history = history is { Rows: > 0 } ? model.Prepare([history])[0] : EventSeries.Create([]);
        (_start, _end, _impacts) = (_history.Offset(start), RowsKnown(_history, start), []);
        if (_history.Rows > 0)
        {
            _states = model.States is { } process ? Episodes.LabelCodes(_history, process.Column, process.Names) : null;
            _impacts = model.HasMarks ? [.. model.Intensities.Select(intensity => intensity.ImpactsAlong(_history, model.Types))] : [];
            LastState = _states?[Math.Max(0, _end - 1)] ?? 0;
        }
    }

    public delegate void Visitor(int type, int state, ReadOnlySpan<double> impacts, double ago);

    /// <summary>The state that the history leaves, or null if there is no history.</summary>
    public int? LastState { get; }

    public int Events => _end - _history.Codes[.._end].Count(EventSeries.NoType);

    /// <summary>How many rows are known at a time: those before it, and those at it if a window that includes its end has ended.</summary>
    public static int RowsKnown(EventSeries series, decimal time) =>
        series.Window.IncludesEnd && time >= series.Window.To ? series.RowsUpTo(series.Offset(time)) : series.RowsBefore(series.Offset(time));

    /// <summary>Shows each event, the earliest first.</summary>
    public void Visit(Visitor visitor)
    {
        double[] impacts = new double[_impacts.Length];
        for (int row = 0; row < _end; row++)
        {
            if (_history.Codes[row] is not EventSeries.NoType and short type)
            {
                for (int target = 0; target < impacts.Length; target++)
                {
                    impacts[target] = _impacts[target][row];
                }

                visitor(type, _states?[row] ?? 0, impacts, _start - _history.Times[row]);
            }
        }
    }
}
