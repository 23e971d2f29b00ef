using Hawkline.Text;

namespace Hawkline.Reports.Charts;

/// <summary>The items that get a panel or a line where there are too many for all.</summary>
/// <param name="Items">The largest, in their own order.</param>
/// <param name="Note">A sentence for the caption, after a space. Empty if all are shown.</param>
internal sealed record Shown<T>(T[] Items, string Note)
{
    /// <param name="all">The candidates.</param>
    /// <param name="size">What ranks them.</param>
    /// <param name="most">How many to show.</param>
    /// <param name="what">Such as "busiest types".</param>
    public Shown(IReadOnlyList<T> all, Func<T, double> size, int most, string what)
        : this(
            [.. all.Index().OrderByDescending(each => size(each.Item)).Take(most).OrderBy(each => each.Index).Select(each => each.Item)],
            all.Count > most ? $" Only the {Words.Count(most)} {what} of {Words.Count(all.Count)} are shown." : ""
        )
    { }
}
