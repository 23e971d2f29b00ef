using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>What a message does to an order.</summary>
internal enum OrderChange : byte
{
    Add,
    Cancel,
    Execute,

    /// <summary>The order is found in the book, and its arrival was not seen.</summary>
    Appear,

    /// <summary>The order, or a part of it, is found to have gone.</summary>
    Vanish,

    /// <summary>The whole book is emptied.</summary>
    Clear,
}

/// <summary>A change of one order.</summary>
/// <param name="Time">Nanoseconds on the input's clock.</param>
/// <param name="Change">What happens.</param>
/// <param name="Id">The order.</param>
/// <param name="OnBid">Its side.</param>
/// <param name="Price">Its price.</param>
/// <param name="Size">The size that is added or taken off.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct OrderMessage(long Time, OrderChange Change, ulong Id, bool OnBid, long Price, double Size)
{
    public bool Adds => Change is OrderChange.Add or OrderChange.Appear;

    /// <summary>Whether it is inferred from the book, and is no message of the market's.</summary>
    public bool IsInferred => Change >= OrderChange.Appear;

    public Order Order => new(Id, OnBid, Price, Size);
}

/// <summary>The ids that Hawkline gives to orders, in ranges far above those of exchanges.</summary>
internal static class OrderIds
{
    public const ulong Simulated = 700_000_000_000_000,
        Inferred = 800_000_000_000_000,
        Agent = 900_000_000_000_000;

    public static bool IsSimulated(ulong id) => id is >= Simulated and < Inferred;

    public static bool IsAgents(ulong id) => id - Agent < uint.MaxValue;

    /// <summary>Whether it stands for the part of a real queue whose orders are not known.</summary>
    public static bool IsInferred(ulong id) => id - Inferred < uint.MaxValue;
}
