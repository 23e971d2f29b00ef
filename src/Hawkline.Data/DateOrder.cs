namespace Hawkline.Data;

/// <summary>How a date such as 01/02/03 is meant.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year: <c>dmy</c>.</summary>
    DayFirst,

    /// <summary>Month, day, year: <c>mdy</c>.</summary>
    MonthFirst,

    /// <summary>Year, month, day: <c>ymd</c>.</summary>
    YearFirst,
}
