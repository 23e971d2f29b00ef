using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;

namespace Hawkline.Reports.Charts;

/// <summary>Axes that several pages share.</summary>
internal static class Axes
{
    /// <summary>For the caption of charts that <see cref="MarkRange"/> has marked.</summary>
    public const string RangeKey = " Upright dashed lines mark a covariate's low and high values, as in the tables.";

    public static Axis Rate { get; } = Axis.FromZero("rate (events/s)");

    /// <summary>The time of day for market data and dated stamps over a day or two, and otherwise seconds.</summary>
    public static Axis Time(EventData data) =>
        (!data.HasTable || data.Episodes.All(episode => episode.Date is not null)) && Window.Around(data.Episodes).To <= 2 * 86400
            ? Axis.Clock() with { Zone = data.ZoneName }
            : Axis.Linear("time (s)");

    /// <summary>The axis of a model's covariate, and the places on it of some values. A code of −1 or 1 gets its two meanings.</summary>
    public static (Axis Axis, Func<double[], double[]> Places) Covariate(string column, CodeWords codes) =>
        CodeWords.IsSign(column)
            ? (
                Axis.Categories(column, [codes.Value(column, -1), codes.Value(column, 1)]),
                values => Array.ConvertAll(values, value => (value + 1) / 2)
            )
            : (Covariate(column), values => values);

    /// <summary>A column of numbers, with the unit that an order book gives it.</summary>
    public static Axis Covariate(string column) =>
        Axis.Linear(
            column switch
            {
                "spread" => "spread (ticks)",
                "spread_bp" => "spread (basis points)",
                _ => CodeWords.Title(column),
            }
        );

    /// <summary>Marks the ends of the range that the tables give for the column, unless it is a code with only those values.</summary>
    public static Chart MarkRange(this Chart chart, CovariateRange[] ranges, string column) =>
        chart.X.Kind != AxisKind.Categories && Array.Find(ranges, range => range.Column == column) is { } known
            ? chart.Upright(known.Low).Upright(known.High)
            : chart;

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
