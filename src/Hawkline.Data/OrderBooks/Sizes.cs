using System.Runtime.CompilerServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>Arithmetic on order sizes, which are whole numbers on most venues and decimal fractions on some.</summary>
internal static class Sizes
{
    /// <summary>A sum in which 0.1 and 0.2 make 0.3, so that a trade that takes a whole queue is seen to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double a, double b) =>
        a == 0 || b == 0 || (Math.Floor(a) == a && Math.Floor(b) == b) ? a + b : DecimalSum(a, b);

    /// <summary>From −1 to 1, and 0 where both sides are empty.</summary>
    public static double Imbalance(double bid, double ask) => bid + ask > 0 ? (bid - ask) / (bid + ask) : 0;

    private static double DecimalSum(double a, double b) => Math.Abs(a) + Math.Abs(b) < 1e15 ? (double)((decimal)a + (decimal)b) : a + b;
}
