using System.Runtime.InteropServices;
using Hawkline.Models.Kernels;

namespace Hawkline.Simulation;

/// <summary>All that drawing a child through one term needs, side by side.</summary>
/// <param name="Term">The term.</param>
/// <param name="Target">The child's type.</param>
/// <param name="Bound">The bound on that type's factor.</param>
/// <param name="Delay">The term's delay.</param>
/// <param name="MeanLag">1 / decay for an exponential, which is too common to pay for a virtual call, and 0 for another shape.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Birth(KernelTerm Term, int Target, double Bound, double Delay, double MeanLag);
