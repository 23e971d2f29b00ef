using System.Runtime.InteropServices;

namespace Hawkline.Diagnostics;

/// <summary>A 95% interval. Its ends are NaN where the quantity is not identified.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Band(double Low, double High);
