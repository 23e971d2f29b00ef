using Hawkline.Data;
using Hawkline.Empirical;
using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Descriptions;

/// <summary>The page of <c>describe</c>.</summary>
internal static class DescriptionReport
{
    private const int MostLines = 6,
        MostPanels = 12;

    public static Report Of(Description description, EventData data, IEnumerable<(string, string)> facts)
    {
        var report = new Report($"Description of {Words.List(data.Episodes.Select(episode => Path.GetFileName(episode.Name)), 1)}");
        report.Finding(DescriptionFindings.Of(description));
        report.AddFacts(facts);
        report.Note([.. data.Notes, .. description.Notes]);
        var types = new Shown<int>(
            [.. Enumerable.Range(0, description.Types.Length)],
            type => description.Counts[type],
            MostPanels,
            "busiest types"
        );

        report.Section("Activity");
        report.Tables(DescriptionTables.Types(description));
        AddRate(report, description, types, Axes.Time(data));
        AddWaits(report, description, types);
        if (description.States.Length + description.Curves.Length > 0)
        {
            report.Section("Events and the book");
            AddStates(report, description, types);
            AddCurves(report, description, types);
        }

        if (description.Covariance is { } covariance)
        {
            report.Section("Covariance");
            report.Add(CovarianceFigure.Of(covariance));
        }

        if (description.Prices is { } prices)
        {
            PriceMovesSection.AddTo(report, prices, Axes.Time(data));
        }

        return report;
    }

    /// <summary>What a page says in place of the figures of a column that has one value.</summary>
    public static string NeverChanges(string column, string value, CodeWords codes) =>
        $"{column} never changes in this window ({codes.Reword($"{column} = {value}")}), so it has no figure.";

    /// <summary>The histogram of some waits, with the Poisson curve beside it.</summary>
    public static Chart Waits(string title, WaitingTimes waits) =>
        new Chart(title, Axis.Lag("waiting time"), Axis.FromZero("density (per decade)"))
            .Histogram("observed", waits.Edges, waits.Densities())
            .Line("Poisson of the same rate", LagBins.Middles(waits.Edges), waits.PoissonDensities(), Ink.Black with { Dashed = true });

    private static void AddRate(Report report, Description description, Shown<int> types, Axis time)
    {
        RateProfile rate = description.Rate;
        Chart all = new Chart("", time, Axes.Rate).Steps(
            types.Items.Length > 1 ? "all events" : "",
            rate.Edges,
            rate.TotalRates(),
            Ink.Black
        );
        string caption =
            $"Events a second in bins of {TimeText.Duration(rate.Width)}. Halts are left out, and episodes are laid over each other.";
        foreach (int type in types.Items.Length is > 1 and <= MostLines ? types.Items : [])
        {
            all.Steps(description.Types[type], rate.Edges, rate.Rates(type));
        }

        report.Add(new Figure("rate", "Rate along the clock", caption, all) { Columns = 1 });
        if (types.Items.Length > MostLines)
        {
            Chart Own(int type) => new Chart(description.Types[type], time, Axes.Rate).Steps("", rate.Edges, rate.Rates(type));
            report.Add(new Figure("rate-by-type", "Rate of each type", caption + types.Note, [.. types.Items.Select(Own)]));
        }
    }

    private static void AddWaits(Report report, Description description, Shown<int> types)
    {
        WaitingTimes[] all = [description.Waits, .. types.Items.Length > 1 ? types.Items.Select(type => description.TypeWaits[type]) : []];
        report.Add(
            new Figure(
                "waiting-times",
                "Waiting times",
                "From one event to the next, on a log scale. Waits of zero, between tied events, count in the total but have no place on "
                    + $"the axis.{types.Note}",
                [.. all.Where(waits => waits.Counts.Length > 0).Select(waits => Waits(waits.Name, waits))]
            )
            {
                SharedX = true,
            }
        );
    }

    private static void AddStates(Report report, Description description, Shown<int> types)
    {
        foreach (StateTable table in description.States)
        {
            if (table.Tally.OnlyClass() is { } only)
            {
                report.Paragraph(NeverChanges(table.Column, table.Names[only], CodeWords.General));
                continue;
            }

            double[][] joint = table.Tally.Joint(),
                rates = [.. description.Types.Select((_, type) => table.Tally.Rates(type))];
            (Axis rows, Axis columns) = (
                Axis.Categories("type", types.Items.Select(type => description.Types[type])),
                Axis.Categories(table.Column, table.Names.Select(label => CodeWords.General.Label(table.Column, label)))
            );
            report.Add(
                new Figure(
                    $"states-{table.Column}",
                    $"Events and {table.Column}",
                    "First, the joint distribution of an event's type and the state just after it. Second, the events of each type for "
                        + $"each second spent in a state, by the state just before them.{types.Note}",
                    new HeatMap("Joint distribution", rows, columns, "share of events (%)", (row, state) =>
                        100 * joint[types.Items[row]][state]
                    ),
                    new HeatMap("Empirical intensity", rows, columns, "rate (events/s)", (row, state) => rates[types.Items[row]][state])
                )
            );
        }
    }

    private static void AddCurves(Report report, Description description, Shown<int> types)
    {
        foreach (IntensityCurve curve in description.Curves)
        {
            if (curve.Tally.OnlyClass() is { } only)
            {
                report.Paragraph(NeverChanges(curve.Column, Words.Exact(curve.Values[only]), CodeWords.General));
                continue;
            }

            // A bin that saw only a few events would set the scale by chance.
            double fewest = Math.Min(10, description.Events / 100.0);
            bool Trusted(int bin) => curve.Tally.Before.Sum(counts => counts[bin]) >= fewest || curve.Tally.TimeShares()[bin] > 0.005;
            double[] Rates(int type) => [.. curve.Tally.Rates(type).Select((rate, bin) => Trusted(bin) ? rate : double.NaN)];
            Axis across = Axes.Covariate(curve.Column),
                up = types.Items.Select(type => Axes.Sizes(Axes.Rate.Title, Rates(type))).FirstOrDefault(axis => axis.IsLog, Axes.Rate);
            List<Panel> panels = [];
            foreach (int[] group in types.Items.Chunk(types.Items.Length <= MostLines ? MostLines : 1))
            {
                bool alone = types.Items.Length > MostLines;
                var chart = new Chart(alone ? description.Types[group[0]] : "Empirical intensity", across, up);
                foreach (int type in group)
                {
                    string name = alone ? "" : description.Types[type];
                    chart.Line(name, curve.Values, Rates(type)).Points(name, curve.Values, Rates(type));
                }

                panels.Add(chart);
            }

            panels.Add(
                new Chart("Time in each bin", across, Axis.Share("share of time")).Points(
                    "",
                    curve.Values,
                    curve.Tally.TimeShares(),
                    Ink.Grey
                )
            );
            report.Add(
                new Figure(
                    $"intensity-{curve.Column}",
                    $"Empirical intensity against {curve.Column}",
                    "The events that saw each bin, over the time spent in it. The end bins take all values beyond them, and a bin with "
                        + $"hardly any time or events is not drawn.{types.Note}",
                    panels
                )
            );
        }
    }
}
