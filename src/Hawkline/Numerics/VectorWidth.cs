namespace Hawkline.Numerics;

/// <summary>The widths at which the hot loops are compiled, in bits.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}
