using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>A limit order.</summary>
/// <param name="Id">What names it in its book.</param>
/// <param name="OnBid">Whether it buys.</param>
/// <param name="Price">Its price, in any whole unit.</param>
/// <param name="Size">What is left of it.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Order(ulong Id, bool OnBid, long Price, double Size);
