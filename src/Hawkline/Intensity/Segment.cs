using System.Runtime.InteropServices;

namespace Hawkline.Intensity;

/// <summary>
/// The blocks [FirstBlock, EndBlock) of one episode, which cover unbroken time from <paramref name="From"/>.
/// It is the unit of parallel work: given its <see cref="Carries{T}"/>, it depends on no other segment.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Segment(int Episode, double From, int FirstBlock, int EndBlock);
