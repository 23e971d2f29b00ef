using System.Runtime.InteropServices;

namespace Hawkline.Data.Clocks;

/// <summary>Where one episode's clock stands: its last row's date and time of day, and the days to add to that date.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MidnightCount(long Day, double Clock, int Days, bool IsStarted = true);
