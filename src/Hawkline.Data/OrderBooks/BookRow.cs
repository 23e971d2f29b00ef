using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>A classified update, in 32 bytes.</summary>
/// <param name="Quotes">The book after it; through a halt or an empty side, the last one that had both sides.</param>
/// <param name="Size">The size of its orders.</param>
/// <param name="Kind">Its level-1 type.</param>
/// <param name="TradeSign">1 for a buy, −1 for a sell, and 0 if it is no trade.</param>
/// <param name="IsLarge">Whether it is a trade at least as large as the best quote that it hit.</param>
/// <param name="Halted">Whether trading is halted after it.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct BookRow(Quotes Quotes, uint Size, Level1 Kind, sbyte TradeSign, bool IsLarge, bool Halted);
