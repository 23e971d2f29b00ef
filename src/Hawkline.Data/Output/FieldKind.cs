namespace Hawkline.Data.Output;

/// <summary>What a column of a written table holds. Any cell may be empty.</summary>
internal enum FieldKind
{
    Text,
    Number,
    Whole,
    Flag,

    /// <summary>Seconds on a clock so large that a double would lose their nanoseconds.</summary>
    LargeTime,
}
