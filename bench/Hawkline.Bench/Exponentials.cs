using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Bench;

/// <summary>The limit of the hot loop: vector exponentials with nothing else, on numbers in the first cache.</summary>
internal static unsafe class Exponentials
{
    private const int Length = 1024,
        Rounds = 1000,
        Repeats = 20;

    public static double SecondsEach(VectorWidth width)
    {
        var numbers = new AlignedBuffer(2 * Length);
        for (int at = 0; at < Length; at++)
        {
            numbers.Span[at] = at / 100.0;
        }

        double Once(int _) =>
            width switch
            {
                VectorWidth.Bits512 => Seconds<Lanes512>(numbers.Pointer),
                VectorWidth.Bits256 => Seconds<Lanes256>(numbers.Pointer),
                _ => Seconds<Lanes128>(numbers.Pointer),
            };
        double shortest = Enumerable.Range(0, Repeats).Min(Once);
        GC.KeepAlive(numbers);
        return shortest / (Length * Rounds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Seconds<T>(double* numbers)
        where T : struct, ILanes<T>
    {
        long start = Stopwatch.GetTimestamp();
        for (int round = 0; round < Rounds; round++)
        {
            for (nint at = 0; at < Length; at += T.Count)
            {
                T.Store(numbers + Length + at, LaneMath.Decay(T.Load(numbers + at)));
            }
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
