using System.Runtime.InteropServices;
using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Markets;

/// <summary>A message whose time is not yet counted from midnight, and the deeper levels after it.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MarketRow(BookMessage Message, Depth Depth);
