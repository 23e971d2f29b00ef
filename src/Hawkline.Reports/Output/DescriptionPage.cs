using Hawkline.Empirical;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The summary of <c>describe</c>. The histograms and the covariance are in the JSON and the report.</summary>
internal static class DescriptionPage
{
    private const int MostRows = 12;

    public static Page Of(Description data, (string, string)[] facts)
    {
        var page = new Page([.. facts, .. DescriptionFindings.Of(data).Select((finding, at) => (at == 0 ? "Findings" : "", finding))]);
        page.Tables(DescriptionTables.Types(data));
        foreach (StateTable table in data.States)
        {
            double[][] joint = table.Tally.Joint();
            page.Table(
                $"Events by type and by {table.Column} just after them, as shares of all events",
                [table.Column, "time>", .. data.Types.Select(type => type + ">")],
                table
                    .Tally.TimeShares()
                    .Select(
                        (share, state) =>
                            (string[])
                                [
                                    CodeWords.General.Label(table.Column, table.Names[state]),
                                    Words.Percent(share),
                                    .. joint.Select(row => Words.Percent(row[state])),
                                ]
                    )
            );
        }

        foreach (IntensityCurve curve in data.Curves)
        {
            (int bins, double[] shares) = (curve.Values.Length, curve.Tally.TimeShares());
            int[] shown = [.. Enumerable.Range(0, MostRows).Select(at => (int)Math.Round(at * (bins - 1.0) / (MostRows - 1))).Distinct()];
            shown = bins <= 2 * MostRows ? [.. Enumerable.Range(0, bins)] : shown;
            double[][] rates = [.. data.Types.Select((_, type) => curve.Tally.Rates(type))];
            page.Table(
                $"Events a second against {curve.Column} just before them"
                    + (shown.Length < bins ? $" ({Words.Count(shown.Length)} of {Words.Count(bins)} bins)" : ""),
                [curve.Column + ">", "time>", .. data.Types.Select(type => type + ">")],
                shown.Select(bin =>
                    (string[])
                        [
                            Number(curve.Values[bin]),
                            Words.Percent(shares[bin]),
                            .. rates.Select(row => double.IsNaN(row[bin]) ? "-" : Words.Short(row[bin])),
                        ]
                )
            );
        }

        if (data.Prices is { } prices)
        {
            page.Tables(DescriptionTables.Mechanisms(prices));
        }

        return page;
    }

    private static string Number(double value) => double.IsInteger(value) ? Words.Fixed(value, 0) : Words.Short(value);
}
