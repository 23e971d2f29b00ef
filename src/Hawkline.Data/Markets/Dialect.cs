using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Markets;

/// <summary>What a vendor's files of trades and quotes do in their own way. This class does nothing special.</summary>
internal class Dialect
{
    /// <summary>That of a file from no known vendor.</summary>
    public static Dialect None { get; } = new();

    /// <summary>That of a known vendor whose files need no rules of their own.</summary>
    public static Dialect OfVendor { get; } = new();

    public virtual BookUnits Units => new(MarketCells.PerCurrency);

    /// <summary>What the file holds, if it is passed over where a better one of its kind comes with it.</summary>
    public virtual string? SecondChoice => null;

    /// <summary>The first letter of all its symbols, if the vendor splits a day by that.</summary>
    public virtual char? Initial => null;

    /// <summary>Says what a reader of this layout should know.</summary>
    public virtual void Tell(MarketLayout layout, Reading reading) { }

    /// <summary>The one code of an exchange that has several.</summary>
    public virtual ReadOnlySpan<char> Exchange(ReadOnlySpan<char> code) => code;

    /// <summary>Why the current trade is not an order that met the market at its time, or null if it is one.</summary>
    public virtual string? ReasonToSkip(RowReader row) => null;

    /// <summary>The nanoseconds after midnight, if the cell has a time in the vendor's own spelling.</summary>
    public virtual long? Time(RowReader row, int column, MarketCells cells) => null;

    /// <summary>What the sizes of these quotes are multiplied by to be in the unit of the trades.</summary>
    public virtual int LotSize(IEnumerable<Quotes> quotes, Reading reading) => 1;
}
