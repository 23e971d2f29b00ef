using System.Runtime.InteropServices;

namespace Hawkline.Simulation;

/// <summary>An event that has been drawn, and whose time has not yet come.</summary>
/// <param name="Parent">Its parent's number.</param>
/// <param name="Bound">The factor that it was drawn with. It happens with the chance factor / bound.</param>
/// <param name="Generation">One more than its parent's.</param>
/// <param name="Type">Its type.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Child(long Parent, double Bound, int Generation, int Type);
