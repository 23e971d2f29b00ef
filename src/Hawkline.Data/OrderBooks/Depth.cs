using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The sizes at the second and third levels of the book. An empty level has size zero.</summary>
/// <param name="Bid2">The size at the second bid.</param>
/// <param name="Ask2">The size at the second ask.</param>
/// <param name="Bid3">The size at the third bid.</param>
/// <param name="Ask3">The size at the third ask.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Depth(double Bid2, double Ask2, double Bid3, double Ask3)
{
    /// <summary>The deepest level that gives a column.</summary>
    internal const int MostLevels = 3;

    /// <summary>The imbalance at level 2 or 3.</summary>
    internal double ImbalanceAt(int level) => level == 2 ? Sizes.Imbalance(Bid2, Ask2) : Sizes.Imbalance(Bid3, Ask3);
}
