using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>Draws a model's events one at a time, exactly. The caller owns the book, and says when it changes.</summary>
internal abstract class EventSource(RandomStream random, double time)
{
    /// <summary>The time of the latest event, or the limit that was last reached.</summary>
    public double Time { get; protected set; } = time;

    /// <summary>The latest event's number, from 1.</summary>
    public long Number { get; protected set; }

    /// <summary>How many of the events so far came from the baselines.</summary>
    public long Immigrants { get; protected set; }

    protected RandomStream Random { get; } = random;

    /// <summary>Sets a type's factor from now on, and its baseline unless that moves with the clock.</summary>
    public abstract void SetBook(int type, double baseline, double factor);

    /// <summary>Moves to the next event and returns its type, or moves to the limit and returns −1 if none comes before it.</summary>
    public abstract int Next(double limit);

    /// <summary>Adds the kernels of the latest event.</summary>
    /// <param name="type">Its type.</param>
    /// <param name="state">The state that it leaves.</param>
    /// <param name="impacts">Its mark's impact on each target. Empty if all are 1.</param>
    public abstract void Excite(int type, int state, ReadOnlySpan<double> impacts = default);

    /// <summary>
    /// A wait too short to change a double still moves the time by one unit in the last place, so that events are never tied.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double After(double time) => time > Time ? time : Math.BitIncrement(Time);
}

/// <summary>An <see cref="EventSource"/> that draws each event as another's child, or as one of the baseline's.</summary>
internal interface IKnowsParents
{
    /// <summary>Of the latest event. The parent is a number: 0 for the baseline, and −1 for the history's last event.</summary>
    (long Parent, int Generation) Ancestry { get; }
}
