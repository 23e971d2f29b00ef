using Hawkline.Data;
using Hawkline.Events;

namespace Hawkline.Reports.Charts;

/// <summary>Axes that several pages share.</summary>
internal static class Axes
{
    public static Axis Rate { get; } = Axis.FromZero("rate (events/s)");

    /// <summary>The time of day for market data and dated stamps over a day or two, and otherwise seconds.</summary>
    public static Axis Time(EventData data) =>
        (!data.HasTable || data.Episodes.All(episode => episode.Date is not null)) && Window.Around(data.Episodes).To <= 2 * 86400
            ? Axis.Clock()
            : Axis.Linear("time (s)");

    /// <summary>A column of numbers, with the unit that an order book gives it.</summary>
    public static Axis Covariate(string column) =>
        Axis.Linear(
            column switch
            {
                "spread" => "spread (ticks)",
                "spread_bp" => "spread (basis points)",
                _ => column,
            }
        );

    /// <summary>The unit in which to give durations up to this many seconds.</summary>
    public static (double Seconds, string Name) Unit(double longest) =>
        longest switch
        {
            < 1e-3 => (1e-6, "µs"),
            < 1 => (1e-3, "ms"),
            _ => (1, "s"),
        };

    /// <summary>Logarithmic if the values above zero span more than a factor of 50.</summary>
    public static Axis Sizes(string title, IEnumerable<double> values) =>
        values.Where(value => value > 0).ToArray() is { Length: > 0 } sizes && sizes.Max() > 50 * sizes.Min()
            ? Axis.Log(title)
            : Axis.FromZero(title);
}
