namespace Hawkline.Data.OrderBooks;

/// <summary>What a vendor's message does.</summary>
public enum BookAction
{
    /// <summary>A new limit order.</summary>
    Add,

    /// <summary>An order is cancelled, in whole or in part.</summary>
    Cancel,

    /// <summary>A visible order is executed.</summary>
    Execute,

    /// <summary>A hidden order is executed.</summary>
    ExecuteHidden,

    /// <summary>An auction's cross, which is no event.</summary>
    Cross,

    /// <summary>Trading stops, or stays stopped while quotes are taken.</summary>
    Halt,

    /// <summary>Trading resumes.</summary>
    Resume,

    /// <summary>The quotes change, and the order behind it is not known. Its size is taken from the change.</summary>
    Quote,

    /// <summary>An order changes its price or size. The event's size is taken from the change of the quotes.</summary>
    Modify,

    /// <summary>The book is set, or cleared, with no event.</summary>
    Snapshot,
}
