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
}
