using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Factors;

namespace Hawkline.Diagnostics;

/// <summary>A column of an exponential factor: its mean over time, and the values that it stays between 90% of the time.</summary>
internal sealed record CovariateRange(string Column, double Low, double Mean, double High)
{
    /// <summary>A column may have as many values as rows, so longer data is sampled.</summary>
    private const int MostRows = 500_000;

    public static CovariateRange[] Of(HawkesModel model, IReadOnlyList<EventSeries> prepared) =>
        [
            .. model
                .Intensities.Select(intensity => intensity.Factor)
                .OfType<ExpFactor>()
                .SelectMany(factor => factor.Columns)
                .Distinct()
                .Select(column => Of(column, TimeShares.Of(prepared, column, 1 + (int)(Episodes.Rows(prepared) / MostRows)))),
        ];

    /// <summary>A column that nearly always has one value shows its whole range.</summary>
    private static CovariateRange Of(string column, TimeShares shares) =>
        shares.Quantile(0.05) < shares.Quantile(0.95)
            ? new(column, shares.Quantile(0.05), shares.Mean, shares.Quantile(0.95))
            : new(column, shares.Values[0], shares.Mean, shares.Values[^1]);
}
