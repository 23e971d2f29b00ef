using System.Runtime.InteropServices;

namespace Hawkline.Numerics;

/// <summary>
/// Arrays as long as the data. The first touch of each small page can cost more than the work that fills it, above all in a virtual
/// machine, so Linux is asked for huge pages.
/// </summary>
internal static unsafe class LargeArrays
{
    private const int HugePage = 1 << 21,
        AdviseHugePages = 14;

    private static readonly delegate* unmanaged<nuint, nuint, int, int> Advise = (delegate* unmanaged<nuint, nuint, int, int>)(
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint found) ? found : 0
    );

    /// <summary>An array whose items may hold anything at first.</summary>
    public static T[] Uninitialised<T>(int length)
        where T : unmanaged
    {
        T[] items = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = items)
        {
            nuint start = ((nuint)first + HugePage - 1) / HugePage * HugePage,
                end = (nuint)(first + length) / HugePage * HugePage;
            if (start < end && Advise is not null)
            {
                // It is only advice, so a refusal needs no answer.
                _ = Advise(start, end - start, AdviseHugePages);
            }
        }

        return items;
    }
}
