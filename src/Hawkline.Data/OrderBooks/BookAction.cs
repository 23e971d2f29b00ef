namespace Hawkline.Data.OrderBooks;

/// <summary>What a vendor's message does.</summary>
internal enum BookAction
{
    Add,
    Cancel,
    Execute,
    ExecuteHidden,
    Cross,

    /// <summary>Trading stops, or stays stopped while quotes are taken.</summary>
    Halt,
    Resume,

    /// <summary>The quotes change, and the order behind it is not known. Its size is taken from the change.</summary>
    Quote,

    /// <summary>An order changes its price or size. The event's size is taken from the change of the quotes.</summary>
    Modify,

    /// <summary>The book is set, or cleared, with no event.</summary>
    Snapshot,
}
