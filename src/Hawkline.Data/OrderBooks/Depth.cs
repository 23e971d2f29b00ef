using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The sizes at the second and third levels of the book. An empty level has size zero.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Depth(double Bid2, double Ask2, double Bid3, double Ask3)
{
    /// <summary>The deepest level that gives a column.</summary>
    public const int MostLevels = 3;
}
