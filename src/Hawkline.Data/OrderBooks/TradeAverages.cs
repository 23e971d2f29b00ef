using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The columns <c>trade_imbalance98</c>, <c>duration98</c> and <c>duration90</c>. Each is 0 until it has a first value.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct TradeAverages(double Imbalance98, double Duration98, double Duration90);
