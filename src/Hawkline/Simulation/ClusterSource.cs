using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The branching construction a generation at a time, for a stable model that reads no column. A block starts from the next few hundred
/// events of a <see cref="BranchingSource"/>, gains all their descendants up to the last one's time, and is sorted. No draw then waits
/// for another, which makes it about twice as fast as going in the order of time.
/// </summary>
internal sealed class ClusterSource(SimulationPlan plan, RandomStream random) : EventSource(random, plan.Start), IKnowsParents
{
    private const int Roots = 512;

    private readonly BranchingSource _roots = new(plan, random);
    private readonly OffspringDistribution[] _distributions = plan.Offspring.DistributionsByType();
    private readonly TimeSorter _sorter = new();

    /// <summary>The children that are due after the block, each with its parent's index.</summary>
    private readonly List<(double Time, Child Child)> _later = [];

    /// <summary>The block's events as they were drawn. A root has its parent's number, and any other its parent's index.</summary>
    private Child[] _events = new Child[64];

    /// <summary>Each event's time and index, which are sorted once all are drawn.</summary>
    private (double Time, int Index)[] _order = new (double, int)[64];

    /// <summary>By index, the number of each event that has been given out.</summary>
    private long[] _numbers = new long[64];

    /// <summary>For each child of the current generation, its parent's index.</summary>
    private int[] _parents = new int[64];
    private int _count,
        _rootCount,
        _given;

    public (long Parent, int Generation) Ancestry
    {
        get
        {
            int index = _order[_given - 1].Index;
            return (index < _rootCount ? _events[index].Parent : _numbers[_events[index].Parent], _events[index].Generation);
        }
    }

    public static bool Suits(SimulationPlan plan) => !plan.Book.HasColumns && plan.Marks is null && plan.Offspring.HasSmallClusters;

    public override void SetBook(int type, double baseline, double factor) => _roots.SetBook(type, baseline, factor);

    /// <summary>With no covariates to change, the limit is always the path's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Next(double limit)
    {
        if (_given == _count)
        {
            DrawBlock(limit);
        }

        double time = _given < _count ? After(_order[_given].Time) : limit;
        if (!(time < limit))
        {
            Time = limit;
            return -1;
        }

        int index = _order[_given++].Index;
        (Time, _numbers[index]) = (time, ++Number);
        Immigrants += _events[index].Generation == 0 ? 1 : 0;
        return _events[index].Type;
    }

    /// <summary>Its children have been drawn already.</summary>
    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DrawBlock(double limit)
    {
        foreach ((double time, Child child) in _later)
        {
            _roots.Expect(time, child with { Parent = _numbers[child.Parent] });
        }

        _later.Clear();
        for (_count = _given = 0; _count < Roots && _roots.Next(limit) is >= 0 and int type; _count++)
        {
            Reserve(_count + 1);
            (long parent, int generation) = _roots.Ancestry;
            (_events[_count], _order[_count]) = (new Child(parent, 1, generation, type), (_roots.Time, _count));
        }

        _rootCount = _count;
        for (int first = 0, end; first < _count; first = end)
        {
            DrawChildren(CountChildren(first, end = _count), _roots.Time, limit);
        }

        _sorter.Sort(_order.AsSpan(0, _count));
    }

    /// <summary>Lists some events once for each of their children, and returns the list's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int CountChildren(int first, int end)
    {
        int listed = 0;
        for (int index = first; index < end; index++)
        {
            int children = _distributions[_events[index].Type].Count(1, Random.NextDouble());
            Reserve(end + listed + children + Vector128<int>.Count);

            // Writing four, whatever the count, saves a mispredicted branch.
            Vector128.Create(index).CopyTo(_parents, listed);
            if (children > Vector128<int>.Count)
            {
                Array.Fill(_parents, index, listed, children);
            }

            listed += children;
        }

        return listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DrawChildren(int children, double blockEnd, double limit)
    {
        (Child[] events, (double Time, int Index)[] order, RandomStream draws) = (_events, _order, Random);
        foreach (int parent in _parents.AsSpan(0, children))
        {
            ref readonly OffspringTerm term = ref _distributions[events[parent].Type].Choose(draws);
            (double time, int generation) = (order[parent].Time + term.Lag(draws), events[parent].Generation + 1);
            if (time < blockEnd)
            {
                events[_count] = new Child(parent, 1, generation, term.Target);
                order[_count] = (time, _count++);
            }
            else if (time < limit)
            {
                _later.Add((time, new Child(parent, 1, generation, term.Target)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int events)
    {
        if (events > _events.Length)
        {
            Grow(events);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int events)
    {
        int size = 2 * events;
        Array.Resize(ref _events, size);
        Array.Resize(ref _order, size);
        Array.Resize(ref _numbers, size);
        Array.Resize(ref _parents, size);
    }
}
