namespace Hawkline.Data;

/// <summary>What an input gives.</summary>
internal enum InputKind
{
    Table,

    /// <summary>Trades without quotes.</summary>
    Trades,
    Book,

    /// <summary>It cannot be read, and says why when it is.</summary>
    Broken,
}
