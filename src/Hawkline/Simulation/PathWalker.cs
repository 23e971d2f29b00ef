using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>Walks one path of a plan, from event to event and from change to change of the covariates, and keeps none of them.</summary>
internal sealed class PathWalker
{
    private readonly SimulationPlan _plan;
    private readonly RandomStream _random;
    private readonly ExplosionGuard _guard;
    private readonly double[] _impacts;
    private readonly HistoryClock? _history;
    private int _nextRow;
    private double _limit;

    /// <param name="plan">What to simulate.</param>
    /// <param name="random">The path's own numbers.</param>
    /// <param name="source">Its source of events, with the same plan and numbers. Null for the plan's.</param>
    public PathWalker(SimulationPlan plan, RandomStream random, EventSource? source = null)
    {
        (_plan, _random, _guard) = (plan, random, new ExplosionGuard(plan));
        (_nextRow, _limit) = (plan.FirstChange, Math.Min(plan.End, plan.ChangeAt(plan.FirstChange)));
        _impacts = plan.Marks is null ? [] : new double[plan.Model.Types.Count];
        State = plan.FirstState ?? plan.Chain!.Typical(random);
        Source = source ?? plan.NewSource(random);
        if (plan.History is null)
        {
            plan.Book.Apply(Source, Row, State);
            return;
        }

        // The path's opening row is one of its history too.
        _history = new HistoryClock(plan.History);
        _history.Add(Time, kind: -1, Row, State);
        ApplyHistory(_history);
    }

    public EventSource Source { get; }

    public double Time => Source.Time;

    public bool IsDone
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Source.Time >= _plan.End;
    }

    public int State { get; private set; }

    /// <summary>The row of the covariates that holds now.</summary>
    public int Row => Math.Max(0, _nextRow - 1);

    /// <summary>The latest event's mark, as a row of <see cref="SimulatedMarks"/>.</summary>
    public int Mark { get; private set; }

    /// <summary>Under a history factor, the kind of the latest row, or −1 if it has none.</summary>
    public int RowKind => _history!.RowKind;

    /// <summary>Moves to the next event and returns its type, or to the next change of the covariates or the end and returns −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step()
    {
        if (_history is not null)
        {
            return StepThroughBins(_history);
        }

        int type = Source.Next(_limit);
        if (type < 0)
        {
            PassChanges();
        }
        else
        {
            _guard.Watch(Source);
            State = _plan.Chain?.After(type, State, _random) ?? 0;
            Mark = _plan.Marks?.Draw(type, State, Row, _random, _impacts) ?? 0;
            Source.Excite(type, State, _impacts);
        }

        if (type < 0 || _plan.Book.ReadsState)
        {
            _plan.Book.Apply(Source, Row, State);
        }

        return type;
    }

    /// <summary>The same under a history factor, which changes at the edges of its bins and counts each of several tied rows.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int StepThroughBins(HistoryClock history)
    {
        for (; ; ApplyHistory(history))
        {
            if (Source.Next(Math.Min(_limit, history.BinEnd)) is >= 0 and int type)
            {
                _guard.Watch(Source);
                int kind = history.DrawKind(type, _random);
                State = _plan.Chain?.After(type, State, kind, _random) ?? 0;
                Mark = _plan.Marks?.Draw(type, _plan.Book.StateOf(State, kind), Row, _random, _impacts) ?? 0;
                Source.Excite(type, State, _impacts);
                history.Add(Time, kind, Row, State);
                ApplyHistory(history);
                return type;
            }

            if (IsDone)
            {
                return -1;
            }

            if (Time >= _limit)
            {
                _limit = Math.Min(_plan.End, _plan.ChangeAt(++_nextRow));
                if (!_plan.History!.IsLeftOut(Row))
                {
                    history.Add(Time, _plan.History.KindAt(Row), Row, State);
                    ApplyHistory(history);
                    return -1;
                }
            }
        }
    }

    private void ApplyHistory(HistoryClock history) =>
        _plan.Book.Apply(Source, Row, _plan.Book.StateOf(State, history.Kind), history.FactorsAfter(Time));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PassChanges()
    {
        while (_plan.ChangeAt(_nextRow) <= Source.Time)
        {
            _nextRow++;
        }

        _limit = Math.Min(_plan.End, _plan.ChangeAt(_nextRow));
    }
}
