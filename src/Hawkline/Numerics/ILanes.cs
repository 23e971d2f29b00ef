namespace Hawkline.Numerics;

/// <summary>
/// A vector of doubles of some width. A loop that is generic in this is written once, and compiled for each width
/// with every operation inlined.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf Of(double value);

    static abstract TSelf Load(double* source);

    static abstract void Store(double* target, TSelf value);

    /// <summary>
    /// The values at the places in the bytes of <paramref name="places"/>, lowest byte first. The places must not fall, nor rise by
    /// more than one a lane. From the first that does, the lanes get other values of the source.
    /// </summary>
    static abstract TSelf Pick(double* source, ulong places);

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    static abstract TSelf Sqrt(TSelf value);

    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>The value in the lanes where low &lt; high, and zero in the others.</summary>
    static abstract TSelf WhereLess(TSelf low, TSelf high, TSelf value);

    /// <summary>Moves the low twelve bits of each lane into its sign and exponent.</summary>
    static abstract TSelf LowBitsToExponent(TSelf value);

    /// <summary>Moves the sign and exponent of each lane into its low twelve bits, and clears the others.</summary>
    static abstract TSelf ExponentToLowBits(TSelf value);

    static abstract TSelf Xor(TSelf left, TSelf right);

    static abstract double Sum(TSelf value);
}
