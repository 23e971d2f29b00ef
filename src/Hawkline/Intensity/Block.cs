using System.Runtime.InteropServices;

namespace Hawkline.Intensity;

/// <summary>Consecutive steps of a <see cref="Timeline"/> whose sums fit in the cache, with the target's events that end them.</summary>
/// <param name="FirstStep">The index of its first step in the timeline.</param>
/// <param name="Steps">At most <see cref="Timeline.BlockSteps"/>.</param>
/// <param name="FirstEvent">The index of its first event in the timeline.</param>
/// <param name="Events">More than <paramref name="Steps"/> only where events are tied.</param>
/// <param name="From">The time at which its first step starts.</param>
/// <param name="IsDense">Whether the n-th event ends the n-th step, for all its events.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Block(int FirstStep, int Steps, int FirstEvent, int Events, double From, bool IsDense);
