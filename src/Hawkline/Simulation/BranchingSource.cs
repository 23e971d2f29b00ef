using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The branching construction, in the order of time: each event draws its children at once, and they wait in a queue.
/// Where there is a factor, children are drawn at its bound and thinned by factor / bound when they are due. The bound on the
/// intensity is then bound × bracket itself, so it holds for any kernel, rising or not.
/// </summary>
internal sealed class BranchingSource : EventSource
{
    private readonly ChildQueue _queue = new();
    private readonly Offspring _offspring;
    private readonly Arrivals _arrivals;

    public BranchingSource(SimulationPlan plan, RandomStream random)
        : base(random, plan.Start)
    {
        (_offspring, _arrivals) = (plan.Offspring, new Arrivals(plan.Model, random, plan.ClockOrigin, plan.End));
        plan.Owed.Draw(random, _queue);
    }

    /// <summary>The latest event's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Its parent's number: 0 for the baseline, and −1 for the history's last event.</summary>
    public long Parent { get; private set; }

    public int Generation { get; private set; }

    public override void SetBook(int type, double baseline, double factor) => _arrivals.SetBook(type, baseline, factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Next(double limit)
    {
        while (true)
        {
            (double arrival, double birth) = (_arrivals.Due(Time), _queue.FirstTime);

            // A wait too short for the clock to show still moves it, so that simulated events are never tied.
            double time = birth < arrival ? birth : arrival;
            time = time > Time ? time : Math.BitIncrement(Time);
            if (!(time < limit))
            {
                Time = limit;
                return -1;
            }

            if (birth < arrival)
            {
                Child child = _queue.Take();
                double factor = _arrivals.Factor(child.Type);
                if (factor >= child.Bound || Random.NextDouble() * child.Bound < factor)
                {
                    (Time, Number, Parent, Generation) = (time, Number + 1, child.Parent, child.Generation);
                    return child.Type;
                }
            }
            else if (_arrivals.Take() is >= 0 and int type)
            {
                (Time, Number, Parent, Generation, Immigrants) = (time, Number + 1, 0, 0, Immigrants + 1);
                return type;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) =>
        _offspring.Draw(new Child(Time, Number, 1, Generation, type), state, impacts, Random, _queue);
}
