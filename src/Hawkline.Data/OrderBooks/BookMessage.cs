using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>One row of any vendor's file.</summary>
/// <param name="Time">Nanoseconds after midnight.</param>
/// <param name="Action">What it does.</param>
/// <param name="OnBid">Whether the resting order is a bid.</param>
/// <param name="Price">The order's price.</param>
/// <param name="Size">The order's size.</param>
/// <param name="After">The best quotes after it.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct BookMessage(long Time, BookAction Action, bool OnBid, long Price, double Size, Quotes After);
