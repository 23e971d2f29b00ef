using System.Runtime.CompilerServices;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Predicting;

/// <summary>
/// The rates of a model's outputs after a moment, piece by piece, until an event is added. A piece is a cell of lags, cut at the edges of
/// any history factor's bins. The columns keep their values. For one thread.
/// </summary>
internal sealed class RatesAhead(HawkesModel model, PredictionShape shape, LagCells cells, IntensityState excitation)
{
    private readonly Link[] _links = model.Structure.HasLink ? [.. model.Intensities.Select(intensity => intensity.Link)] : [];
    private readonly HistoryState? _history = model.History is null ? null : new HistoryState(model.History);
    private readonly double[] _levels = new double[cells.Decays.Length],
        _byType = new double[model.Types.Count];

    /// <summary>The added events, for the terms that have no level.</summary>
    private readonly Queue<(double Time, int Type, int State)> _added = [];

    private FilterSnapshot _now = null!;
    private int _cell,
        _bin;

    /// <summary>The moment on the clock, and the lag of <see cref="Origin"/> after the history factor's latest row.</summary>
    private double _clock,
        _lag;

    /// <summary>The time after the moment of the latest added event, or 0.</summary>
    public double Origin { get; private set; }

    /// <summary>The piece's start, after <see cref="Origin"/>.</summary>
    public double From { get; private set; }

    public double To { get; private set; }

    /// <summary>Each output's mean rate in the piece.</summary>
    public double[] Rates { get; } = new double[shape.Outputs.Length];

    public double Total { get; private set; }

    /// <summary>Goes back to a moment, before the first piece.</summary>
    public void Start(FilterSnapshot now)
    {
        (_now, _clock, Origin) = (now, (double)now.Clock, 0);
        now.Levels.CopyTo(_levels, 0);
        _history?.CopyFrom(now.History!);
        _added.Clear();
        Rewind(now.Time - (_history?.Time ?? now.Time));
    }

    /// <summary>Moves to the next piece, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        From = To;
        if (_cell < 0 || From >= cells.Edges[_cell + 1])
        {
            if (++_cell == cells.Count)
            {
                return false;
            }

            ReadCell();
        }

        To = cells.Edges[_cell + 1];
        if (_history is null)
        {
            _byType.CopyTo(Rates, 0);
        }
        else
        {
            double[] edges = _history.Network.Edges;
            for (; _bin < edges.Length && edges[_bin] - _lag <= From; _bin++) { }

            To = _bin < edges.Length ? Math.Min(To, edges[_bin] - _lag) : To;
            ReadOnlySpan<float> factors = _history.Rates(_bin);
            for (int output = 0; output < Rates.Length; output++)
            {
                Rates[output] = factors[output] * _byType[shape.Outputs[output].Type];
            }
        }

        Total = Spans.Sum(Rates);
        return true;
    }

    /// <summary>Adds an event at a lag after <see cref="Origin"/>, with the mean impacts, and starts again from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double lag, int output, int state)
    {
        ((int kind, int type), int target) = (shape.Outputs[output], 0);
        for (int level = 0; level < _levels.Length; level++)
        {
            _levels[level] =
                _levels[level] is not 0 and double value && Math.Abs(value) > LaneMath.Negligible
                    ? value * LaneMath.Decay(cells.Decays[level] * lag)
                    : 0;
        }

        foreach ((int level, double jump) in excitation.JumpsOf(type, state))
        {
            for (; level >= cells.Ranges[target].End.Value; target++) { }

            _levels[level] += jump * _now.Impact(type, target);
        }

        Origin += lag;
        _history?.Add(_now.Time + Origin, kind, _now.Columns);
        if (cells.Others.Length > 0)
        {
            _added.Enqueue((Origin, type, state));
            while (Origin - _added.Peek().Time > cells.OthersReach)
            {
                _added.Dequeue();
            }
        }

        Rewind(0);
    }

    private void Rewind(double lag) => (_cell, _bin, _lag, To) = (-1, 0, lag, 0);

    /// <summary>Each type's mean intensity in the cell, but for any history factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadCell()
    {
        (double from, double length) = (Origin + cells.Edges[_cell], cells.Edges[_cell + 1] - cells.Edges[_cell]);
        for (int type = 0; type < _byType.Length; type++)
        {
            Range own = cells.Ranges[type];
            _byType[type] = _now.Book[type].Baseline + Spans.Dot(_levels.AsSpan(own), cells.Means[_cell].AsSpan(own));
            _byType[type] += cells.Moving[type] is { } moving ? Math.Max(0, moving.Integral(_clock + from, length)) / length : 0;
            _byType[type] += cells.Others.Length > 0 ? _now.MeanOfOthers(type, from, from + length) : 0;
        }

        if (_added.Count > 0)
        {
            AddOthers(from, length);
        }

        for (int type = 0; type < _byType.Length; type++)
        {
            _byType[type] = _now.Book[type].Factor * (_links.Length == 0 ? _byType[type] : _links[type].Apply(_byType[type]));
        }
    }

    private void AddOthers(double from, double length)
    {
        foreach ((double time, int type, int state) in _added)
        {
            foreach ((int target, int source, int only, KernelTerm term) in cells.Others)
            {
                if (source == type && (only < 0 || only == state))
                {
                    _byType[target] +=
                        _now.Impact(type, target) * (term.NormUpTo(from - time + length) - term.NormUpTo(from - time)) / length;
                }
            }
        }
    }
}
