using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>The history factors along one path: their state, and the bin of the time since the latest row that the path is in.</summary>
internal sealed class HistoryClock(SimulatedHistory history)
{
    private readonly HistoryState _state = history.NewState();
    private readonly double[] _factors = new double[history.Network.Types.Count];
    private int _bin;

    /// <summary>When the factors next change, if no row comes first.</summary>
    public double BinEnd { get; private set; }

    /// <summary>The kind of the latest row, or −1 if it has none.</summary>
    public int RowKind { get; private set; } = -1;

    /// <summary>The kind of the latest row that has one.</summary>
    public int Kind { get; private set; } = history.FirstKind;

    public int DrawKind(int type, RandomStream random) => _state.DrawKind(type, _bin, random.NextDouble());

    /// <summary>Adds a row of the path.</summary>
    /// <param name="time">Its time.</param>
    /// <param name="kind">Its kind, or −1.</param>
    /// <param name="row">The row of the covariates that holds after it.</param>
    /// <param name="state">The model's state after it.</param>
    public void Add(double time, int kind, int row, int state)
    {
        (RowKind, Kind) = (kind, kind < 0 ? Kind : kind);
        _bin = _state.Add(time, kind, history.ValuesAt(row, state, Kind)) ? 0 : _bin;
    }

    /// <summary>Moves to a time, and gives each type's factor from just after it until <see cref="BinEnd"/>.</summary>
    public ReadOnlySpan<double> FactorsAfter(double time)
    {
        HistoryNetwork network = history.Network;
        while (_bin < network.Edges.Length && _state.Time + network.Edges[_bin] <= time)
        {
            _bin++;
        }

        BinEnd = _bin < network.Edges.Length ? _state.Time + network.Edges[_bin] : double.PositiveInfinity;
        _state.Factors(_bin, _factors);
        return _factors;
    }
}
