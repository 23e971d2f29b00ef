namespace Hawkline.Data;

/// <summary>The unit of times that are given as numbers.</summary>
public enum TimeUnit
{
    /// <summary><c>ns</c>.</summary>
    Nanoseconds,

    /// <summary><c>us</c>.</summary>
    Microseconds,

    /// <summary><c>ms</c>.</summary>
    Milliseconds,

    /// <summary><c>s</c>.</summary>
    Seconds,

    /// <summary><c>m</c>.</summary>
    Minutes,

    /// <summary><c>h</c>.</summary>
    Hours,

    /// <summary><c>d</c>, of 86,400 seconds.</summary>
    Days,

    /// <summary><c>hhmmss</c>: a time of day as one number, such as 105959, perhaps with three, six or nine more digits.</summary>
    PackedClock,

    /// <summary><c>excel</c>: Excel's dates, which count days from 1899-12-30.</summary>
    ExcelDays,
}
