using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>A classified update.</summary>
/// <param name="Quotes">
/// The book after it; through a halt or an empty side, the last one that had both sides. Without quotes, both prices are the trade's.
/// </param>
/// <param name="Size">The size of its orders.</param>
/// <param name="Kind">Its level-1 type.</param>
/// <param name="Mechanism">What kind of order made it.</param>
/// <param name="TradeSign">1 for a buy, −1 for a sell, and 0 if it is no trade.</param>
/// <param name="IsLarge">Whether it is a trade at least as large as the best quote that it hit.</param>
/// <param name="Halted">Whether trading is halted after it.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct BookRow(
    Quotes Quotes,
    double Size,
    Level1 Kind,
    Mechanism Mechanism,
    sbyte TradeSign,
    bool IsLarge,
    bool Halted
)
{
    /// <summary>A row that only sets the book.</summary>
    public static BookRow Setting(in Quotes quotes, bool halted = false) =>
        new(quotes, 0, Level1.None, Mechanism.None, 0, IsLarge: false, halted);
}
