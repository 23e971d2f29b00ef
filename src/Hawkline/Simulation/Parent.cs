using System.Runtime.InteropServices;

namespace Hawkline.Simulation;

/// <summary>An event whose children are to be drawn.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Number">From 1 in the path, and back from −1 in the history.</param>
/// <param name="Generation">0 for an event of the baseline or of the history.</param>
/// <param name="Type">Its type.</param>
/// <param name="State">The state that it left.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Parent(double Time, long Number, int Generation, int Type, int State);
