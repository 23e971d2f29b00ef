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
}
