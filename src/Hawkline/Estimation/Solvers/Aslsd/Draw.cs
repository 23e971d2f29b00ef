using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>One term of a sum: two events by their positions in their groups, the later one's time, and the lag between them.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Draw(EventRun Run, int Later, int Earlier, double Time, double Lag);
