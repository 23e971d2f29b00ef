using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The branching construction, in the order of time: each event draws its children at once, and they wait in a queue.
/// Where there is a factor, children are drawn at its bound and thinned by factor / bound when they are due. The bound on the
/// intensity is then bound × (baseline + excitation) itself, so it holds for any kernel, rising or not.
/// </summary>
internal sealed class BranchingSource : EventSource, IKnowsParents
{
    private readonly ChildQueue _queue = new();
    private readonly OffspringSampler _offspring;
    private readonly ImmigrantProcess _immigrantProcess;
    private long _parent;
    private int _generation;

    public BranchingSource(SimulationPlan plan, RandomStream random)
        : base(random, plan.Start)
    {
        (_offspring, _immigrantProcess) = (plan.Offspring, new ImmigrantProcess(plan.Model, random, plan.ClockOrigin, plan.End));
        plan.Pending.Draw(random, _queue);
    }

    public (long Parent, int Generation) Ancestry => (_parent, _generation);

    /// <summary>Queues a child that was drawn elsewhere.</summary>
    public void Expect(double time, in Child child) => _queue.Add(time, child.Parent, child.Bound, child.Generation, child.Type);

    public override void SetBook(int type, double baseline, double factor) => _immigrantProcess.SetBook(type, baseline, factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Next(double limit)
    {
        while (true)
        {
            (double immigrantTime, double childTime) = (_immigrantProcess.Due(Time), _queue.FirstTime);
            double time = After(double.MinNative(childTime, immigrantTime));
            if (!(time < limit))
            {
                Time = limit;
                return -1;
            }

            if (childTime < immigrantTime)
            {
                ref readonly Child child = ref _queue.Take();
                double factor = _immigrantProcess.Factor(child.Type);
                if (factor >= child.Bound || Random.NextDouble() * child.Bound < factor)
                {
                    (Time, Number, _parent, _generation) = (time, Number + 1, child.Parent, child.Generation);
                    return child.Type;
                }
            }
            else if (_immigrantProcess.Take() is >= 0 and int type)
            {
                (Time, Number, _parent, _generation, Immigrants) = (time, Number + 1, 0, 0, Immigrants + 1);
                return type;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) =>
        _offspring.Draw(new Parent(Time, Number, _generation, type, state), impacts, Random, _queue);
}
