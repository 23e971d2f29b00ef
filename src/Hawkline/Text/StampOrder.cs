namespace Hawkline.Text;

/// <summary>How a date such as 01/02/03 is read, if that is known.</summary>
internal enum StampOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,
}
