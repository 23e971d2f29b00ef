using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Reports.Fits;

/// <summary>The parts of a model beside its kernels: baselines, factors and marks.</summary>
internal static class BaselineFigures
{
    private const int MostLines = 7,
        MostPanels = 12,
        MostRows = 24,
        Points = 400;

    public static void AddBaselines(Report report, Assessment assessment, Axis time, ICollection<string> constant)
    {
        ModelScore score = assessment.Score;
        var types = new Shown<TypeScore>(score.Types, type => type.Events, MostRows, "busiest types");
        Chart rates = new Chart("", Axis.Categories("type", types.Items.Select(type => type.Type)), Axes.Rate)
            .Bars("observed", types.Items.Select(type => type.Events / score.ObservedTime), Ink.Grey)
            .Bars("expected by the model", types.Items.Select(type => type.Compensator / score.ObservedTime));
        string caption = "The model's rate is its compensator over the observed time.";
        if (assessment.Model.Structure.Supports(Capability.Declustering))
        {
            rates.Bars("exogenous", types.Items.Select(type => type.Events * type.ExogenousShare / score.ObservedTime));
            caption = "The exogenous events are those that the model puts down to its baseline.";
        }

        report.Add(new Figure("rates", "Mean rates", caption + types.Note, rates) { PanelHeight = 260 });

        IReadOnlyList<TypeIntensity> intensities = assessment.Model.Intensities;
        AddMoving(report, [.. intensities.Where(each => each.Baseline is MovingBaseline)], Window.Around(score.Episodes), time);
        AddTables(
            report,
            new CodeWords(assessment.Model),
            new Figure("baseline-by-state", "Baseline by state", "The rate of events that nothing triggered."),
            ("type", "rate (events/s)"),
            from each in intensities
            let baseline = each.Baseline as StateBaseline
            where baseline is not null && !constant.Contains(baseline.Column)
            select (each.Type, baseline.Column, baseline.Rates)
        );
    }

    public static void AddFactors(Report report, Assessment assessment, ICollection<string> constant)
    {
        HawkesModel model = assessment.Model;
        const string Factor = "What the book multiplies each type's intensity by.";
        AddTables(
            report,
            new CodeWords(assessment.Model),
            new Figure("factor-by-state", "Factor by state", Factor),
            ("type", "factor"),
            from each in model.Intensities
            from table in each.Factor?.Members.OfType<TableFactor>() ?? []
            where !constant.Contains(table.Column)
            select (each.Type, table.Column, table.Values)
        );
        if (!model.Intensities.Any(each => each.Factor is BinsFactor))
        {
            var figure = new Figure("factor", "Factor", Factor + Axes.RangeKey);
            AddCurves(report, figure, "factor", ResponseCurve.OfFactors(model, assessment.Ranges), model, assessment.Ranges);
        }

        const string Marks = "What an event's own values multiply its kernels by.";
        AddTables(
            report,
            new CodeWords(assessment.Model),
            new Figure("marks-by-label", "Marks", Marks),
            ("kernel", "impact"),
            from each in model.Intensities
            from impact in each.Impacts.SelectMany(impact => impact.Members).OfType<CategoricalImpact>()
            select ($"{impact.Source} → {each.Type}", impact.Column, impact.Values)
        );
        ResponseCurve[] impacts = ResponseCurve.OfImpacts(model, assessment.Score.Episodes);
        AddCurves(report, new Figure("marks", "Marks", Marks), "impact", impacts, model, ranges: []);
    }

    private static void AddMoving(Report report, TypeIntensity[] moving, Window window, Axis time)
    {
        (double from, double to) = ((double)window.From, (double)window.To);
        var shown = new Shown<TypeIntensity>(
            moving,
            each => ((MovingBaseline)each.Baseline).Integral(from, to - from),
            MostPanels,
            "highest"
        );
        List<Panel> panels = [];
        foreach (TypeIntensity[] group in shown.Items.Chunk(moving.Length <= MostLines ? MostLines : 1))
        {
            var chart = new Chart(moving.Length <= MostLines ? "" : group[0].Type, time, Axis.FromZero("baseline (events/s)"));
            foreach (TypeIntensity each in group)
            {
                (var baseline, string name) = ((MovingBaseline)each.Baseline, group.Length > 1 ? each.Type : "");
                int points = (int)Math.Clamp(8 * (to - from) / baseline.SmoothWidth(from, to), Points, 100 * Points);
                double[] edges = [from, .. baseline.Breaks(from, to).Where(edge => edge < to), to],
                    grid = [.. Enumerable.Range(0, points + 1).Select(at => double.Lerp(from, to, (double)at / points))];
                _ =
                    baseline.StepAt(from) is not null
                        ? chart.Steps(name, edges, edges.Zip(edges[1..], (low, high) => baseline.RateAt((low + high) / 2)))
                        : chart.Line(name, grid, grid.Select(baseline.RateAt));
            }

            panels.Add(chart);
        }

        report.Add(
            new Figure("baseline", "Baseline", $"The rate of events that nothing triggered, where the factor is 1.{shown.Note}", panels)
        );
    }

    /// <summary>A heat map for each column, with a row for each table of values by label.</summary>
    private static void AddTables(
        Report report,
        CodeWords codes,
        Figure figure,
        (string Rows, string Values) titles,
        IEnumerable<(string Name, string Column, IReadOnlyDictionary<string, double> Values)> tables
    )
    {
        foreach (var group in tables.GroupBy(table => table.Column))
        {
            var rows = new Shown<(string Name, string, IReadOnlyDictionary<string, double> Values)>(
                [.. group],
                table => table.Values.Values.Max(),
                2 * MostRows,
                "largest"
            );
            string[] labels = [.. group.SelectMany(table => table.Values.Keys).Distinct()];
            var map = new HeatMap(
                "",
                Axis.Categories(titles.Rows, rows.Items.Select(row => row.Name)),
                Axis.Categories(group.Key, labels.Select(label => codes.Label(group.Key, label))),
                titles.Values,
                (row, label) => rows.Items[row].Values.GetValueOrDefault(labels[label], double.NaN)
            );
            string caption = string.Join(' ', [figure.Caption + rows.Note, .. codes.Legend([group.Key])]);
            report.Add(figure with { Caption = caption, Panels = [map] });
        }
    }

    private static void AddCurves(
        Report report,
        Figure figure,
        string title,
        ResponseCurve[] curves,
        HawkesModel model,
        CovariateRange[] ranges
    )
    {
        var columns = new Shown<IGrouping<string, ResponseCurve>>(
            [.. curves.GroupBy(curve => curve.Column)],
            group => group.Max(curve => curve.Effect),
            MostPanels,
            "strongest columns"
        );
        var names = new Shown<IGrouping<string, ResponseCurve>>(
            [.. curves.GroupBy(curve => curve.Name)],
            group => group.Max(curve => curve.Effect),
            2 * MostLines,
            "strongest lines"
        );
        Axis up = Axes.Sizes(title, curves.SelectMany(curve => curve.Multipliers)) with { Min = null };
        Chart Panel(IGrouping<string, ResponseCurve> column)
        {
            (Axis across, Func<double[], double[]> places) = Axes.Covariate(column.Key, new CodeWords(model));
            Chart chart = new Chart("", across, up).Level(1).MarkRange(ranges, column.Key);
            foreach (ResponseCurve curve in column.Where(curve => names.Items.Any(name => name.Key == curve.Name)))
            {
                chart.Trace(curve.Name, places(curve.Values), curve.Multipliers);
            }

            return chart;
        }

        report.Add(
            figure with
            {
                Caption = $"{figure.Caption} Other columns are at their means.{columns.Note}{names.Note}",
                Panels = [.. columns.Items.Select(Panel)],
                SharedY = true,
            }
        );
    }
}
