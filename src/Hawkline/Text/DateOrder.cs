namespace Hawkline.Text;

/// <summary>How a date such as 01/02/03 is meant.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,
}
