using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;

namespace Hawkline.Empirical;

/// <summary>The real mid-price of one episode, in ticks.</summary>
internal sealed class MidPrice
{
    /// <summary>In ticks. Anything larger is no price, and its square might not be finite.</summary>
    private const double LargestJump = 1e15;

    private readonly Column _mid;

    private MidPrice(Column mid, double tick) => (_mid, Tick) = (mid, tick);

    /// <summary>The columns that it reads. The spread in ticks and in basis points of the mid together fix the tick.</summary>
    public static IReadOnlyList<string> Columns { get; } = ["mid", "spread", "spread_bp"];

    /// <summary>In the currency. NaN if the book is always locked.</summary>
    public double Tick { get; }

    public static bool AppliesTo(EventSeries episode) => episode.Rows > 0 && Columns.All(episode.HasColumn);

    /// <summary>For an episode that <see cref="AppliesTo"/> accepts.</summary>
    public static MidPrice Of(EventSeries episode)
    {
        (Column ticks, Column points, Column mid) = (episode.GetColumn("spread"), episode.GetColumn("spread_bp"), episode.GetColumn("mid"));
        return new MidPrice(
            mid,
            Enumerable
                .Range(0, episode.Rows)
                .Select(row => Math.Abs(points.NumberAt(row) * mid.NumberAt(row) / 1e4 / ticks.NumberAt(row)))
                .FirstOrDefault(double.IsNormal, double.NaN)
        );
    }

    /// <summary>The jumps at each type that has events. Empty unless the episodes, whose type codes agree, have readable quotes.</summary>
    public static JumpSizes[] JumpsByType(IReadOnlyList<EventSeries> episodes)
    {
        var sums = new (int Events, int HalfTicks, double Ticks, double Squares)[episodes[0].Types.Count];
        try
        {
            foreach (EventSeries episode in episodes.Where(AppliesTo))
            {
                MidPrice mid = Of(episode);
                foreach (Interval interval in episode.Intervals)
                {
                    // The first row has no price before it.
                    for (int row = Math.Max(1, interval.FirstRow); row < interval.EndRow; row++)
                    {
                        short type = episode.Codes[row];
                        if (type != EventSeries.NoType && mid.JumpAt(row) is var jump && Math.Abs(jump) < LargestJump)
                        {
                            (int events, int halves, double ticks, double squares) = sums[type];
                            sums[type] = (events + 1, halves + (Math.Abs(jump) == 0.5 ? 1 : 0), ticks + jump, squares + (jump * jump));
                        }
                    }
                }
            }
        }
        catch (InputException)
        {
            // A table's column that no model reads may have gaps or text. The price then gets the general caution.
            return [];
        }

        return
        [
            .. from each in episodes[0].Types.Zip(sums)
            let sum = each.Second
            where sum.Events > 0
            select new JumpSizes(
                each.First,
                sum.Events,
                sum.Ticks / sum.Events,
                Math.Sqrt(sum.Squares / sum.Events),
                (double)sum.HalfTicks / sum.Events
            ),
        ];
    }

    /// <summary>The change from the row before, in ticks.</summary>
    public double JumpAt(int row) => Math.Round((_mid.NumberAt(row) - _mid.NumberAt(Math.Max(0, row - 1))) / Tick, 4);
}
