using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Output;

/// <summary>A column of a written table.</summary>
internal sealed record Field(string Name, FieldKind Kind)
{
    /// <summary>Below this many seconds, 24 days, the steps between doubles are under a quarter of a nanosecond.</summary>
    private const double LargestSmallTime = 1 << 21;

    /// <summary>The column <c>time</c> for these episodes.</summary>
    public static Field Time(IEnumerable<EventSeries> episodes) =>
        new("time", episodes.Any(HasLargeTimes) ? FieldKind.LargeTime : FieldKind.Number);

    /// <summary>Numbers, unless a value is not one or would be changed by it, as <c>007</c> or a long order id would.</summary>
    public static Field For(string name, IEnumerable<Column> parts) =>
        new(name, parts.All(HoldsNumbers) ? FieldKind.Number : FieldKind.Text);

    /// <summary>Without an origin the times are doubles already.</summary>
    private static bool HasLargeTimes(EventSeries episode) =>
        episode.Origin != 0
        && Math.Abs((double)episode.Origin) + Math.Max(episode.To, episode.Rows == 0 ? 0 : episode.Times[^1]) >= LargestSmallTime;

    private static bool HoldsNumbers(Column column) =>
        column switch
        {
            NumberColumn => true,
            LabelColumn => false,
            _ => column.Length > 0 && Enumerable.Range(0, column.Length).All(row => IsNumberOrEmpty(column.TextAt(row))),
        };

    private static bool IsNumberOrEmpty(string text) =>
        text.Length == 0
        || (
            Words.TryNumber(text, out double value)
            && Words.Exact(value) is var exact
            && (exact.Equals(text, StringComparison.OrdinalIgnoreCase) || (text.Contains('.') && exact == text.TrimEnd('0').TrimEnd('.')))
        );
}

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
