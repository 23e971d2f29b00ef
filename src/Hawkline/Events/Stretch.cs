using System.Runtime.InteropServices;

namespace Hawkline.Events;

/// <summary>
/// An unbroken span of observed time, as offsets from the series' origin, and the rows [FirstRow, EndRow) that are scored in it.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Stretch(double From, double To, int FirstRow, int EndRow);
