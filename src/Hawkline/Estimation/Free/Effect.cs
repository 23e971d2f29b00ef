using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Free;

/// <summary>A coordinate adds Slope × its value to one parameter of one part.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Effect(int Part, int Parameter, double Slope = 1);
