using System.Runtime.InteropServices;

namespace Hawkline.Diagnostics;

/// <summary>A 95% interval. Its ends are NaN where the quantity is not identified.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Band(double Low, double High)
{
    /// <summary>"0.41 to 0.47", with both ends in one format, or the reason that there is no such interval.</summary>
    public string Text(Func<double, string> format) =>
        double.IsFinite(Low) && double.IsFinite(High) ? $"{format(Low)} to {format(High)}" : "not identified";
}
