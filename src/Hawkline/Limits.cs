namespace Hawkline;

/// <summary>The most that an input may hold. Each is well above real use, so that passing one points to a mistake.</summary>
internal static class Limits
{
    /// <summary>The characters in one line of a table.</summary>
    public const int LineLength = 1_000_000;

    public const int Columns = 10_000;

    /// <summary>The event types of a series or a model.</summary>
    public const int Types = 1000;

    /// <summary>The states of a model, and the labels in any one column.</summary>
    public const int States = 1000;

    /// <summary>The parameters of a model that is fitted.</summary>
    public const int Parameters = 20_000;

    /// <summary>The orders that rest at once in a book that a reader rebuilds.</summary>
    public const int RestingOrders = 10_000_000;

    /// <summary>The prices on one side of such a book.</summary>
    public const int PriceLevels = 200_000;

    /// <summary>The size of a price in a market file, which is held in billionths.</summary>
    public const int Price = 2_000_000_000;

    /// <summary>The lists and objects inside each other in a model file.</summary>
    public const int JsonDepth = 64;

    /// <summary>The size of a file that is read whole, such as a model or a study.</summary>
    public const int DocumentBytes = 100_000_000;

    /// <summary>How many times its own size a compressed file may unpack to, once it is past <see cref="FreeExpansionBytes"/>.</summary>
    public const int Expansion = 1000;

    public const int FreeExpansionBytes = 32_000_000;

    /// <summary>Archives and compression inside each other.</summary>
    public const int ArchiveDepth = 4;

    public const int ArchiveEntries = 100_000;
}
