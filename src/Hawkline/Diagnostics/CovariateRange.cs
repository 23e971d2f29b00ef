using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;

namespace Hawkline.Diagnostics;

/// <summary>
/// A column of numbers that a factor reads, itself or through a function or a product: its mean over time, and the values that it stays
/// between 90% of the time.
/// </summary>
internal sealed record CovariateRange(string Column, double Low, double Mean, double High)
{
    /// <summary>A column may have as many values as rows, so longer data is sampled.</summary>
    private const int MostRows = 500_000;

    private const int Points = 41;

    /// <summary>The values at which to draw a curve: all of them if they are few, or else quantiles from 1% to 99%.</summary>
    public double[] Grid { get; init; } = [];

    /// <summary>The same with a grid from <see cref="Low"/> to <see cref="High"/>, the one range that text and tables speak of.</summary>
    public CovariateRange Clipped() => this with { Grid = [.. Grid.Append(Low).Append(High).Where(Holds).Distinct().Order()] };

    public static CovariateRange[] Of(HawkesModel model, IReadOnlyList<EventSeries> prepared) =>
        [
            .. model
                .Intensities.SelectMany(intensity => model.Structure.HasHistory ? [] : intensity.Factor?.NumberColumns ?? [])
                .SelectMany(column => Episodes.Inputs(prepared, column))
                .Distinct()
                .Select(column => Of(column, TimeShares.Of(prepared, column, 1 + (int)(Episodes.Rows(prepared) / MostRows)))),
        ];

    private bool Holds(double value) => value >= Low && value <= High;

    /// <summary>A column that nearly always has one value shows its whole range.</summary>
    private static CovariateRange Of(string column, TimeShares shares)
    {
        (double low, double high) = (shares.Quantile(0.05), shares.Quantile(0.95));
        return new(column, low < high ? low : shares.Values[0], shares.Mean, low < high ? high : shares.Values[^1])
        {
            Grid =
                shares.Values.Length <= Points
                    ? shares.Values
                    : [.. Enumerable.Range(0, Points).Select(at => shares.Quantile(0.01 + (0.98 * at / (Points - 1)))).Distinct()],
        };
    }
}
