using Hawkline.Estimation;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Covariates;

/// <summary>Each covariate's effect by bin, the active covariates, and the path of an alternating fit.</summary>
internal static class CovariateSection
{
    private const int MostPanels = 24,
        MostTypes = 4,
        MostRows = 60;

    /// <summary>Adds nothing for a model with no factor of kind bins or linear.</summary>
    public static void AddTo(Report report, HawkesModel model, FitResult? fit)
    {
        // Each such member of a product is shown as a type's factor, under a name of its own if there are several.
        TypeIntensity[] types =
        [
            .. from type in model.Intensities
            let members = (type.Factor?.Members ?? []).Where(member => member is BinsFactor or LinearFactor).ToArray()
            from member in members.Index()
            let name = members.Length > 1 ? $"{type.Type}, factor {Words.Count(member.Index + 1)}" : type.Type
            select new TypeIntensity(name, type.Baseline, [], member.Item),
        ];
        if (types.Length == 0)
        {
            return;
        }

        report.Section("Covariates");
        AddEffects(report, [.. types.Where(type => type.Factor is BinsFactor)]);
        AddActive(report, types);
        if (fit?.Detail is AlternatingDetail detail && detail.Iterations.Any(path => path.Length > 1))
        {
            AddPath(report, detail);
        }
    }

    private static double[] ValuesOf(TypeIntensity type, string column) =>
        type.Factor switch
        {
            BinsFactor factor when factor.ByColumn.TryGetValue(column, out Bins? bins) => [.. bins.Values],
            LinearFactor factor when factor.Coefficients.TryGetValue(column, out double value) => [value],
            _ => [],
        };

    private static void AddEffects(Report report, TypeIntensity[] all)
    {
        var types = new Shown<TypeIntensity>(all, type => type.Factor!.ParameterValues.Sum(), MostTypes, "types with the largest effects");

        // A model that was written by hand may cut one column differently for each type.
        IGrouping<string, Effect>[] groups =
        [
            .. types
                .Items.SelectMany(type => ((BinsFactor)type.Factor!).ByColumn.Select(column => new Effect(type, column.Key, column.Value)))
                .GroupBy(effect => $"{effect.Column} {string.Join(' ', effect.Bins.Edges.Select(Words.Exact))}"),
        ];
        var shown = new Shown<IGrouping<string, Effect>>(
            groups,
            group => group.Max(effect => effect.Bins.Values.Max() - effect.Bins.Values.Min()),
            MostPanels,
            "strongest covariates"
        );
        string bars = all.Any(type => type.Factor!.StandardErrors.Count > 0) ? " Bars are 95% intervals; a bin at zero has none." : "";
        report.Add(
            new Figure(
                "effects-by-bin",
                "Effect of each covariate, by bin",
                "What each bin adds to the factor, which in a fit averages about 1. A bin is named by its lower edge, and the end bins "
                    + $"take all values beyond.{bars}{shown.Note}{types.Note}",
                [.. shown.Items.Select(group => Panel([.. group]))]
            )
        );
    }

    private static Chart Panel(Effect[] effects)
    {
        (string column, IReadOnlyList<double> edges) = (effects[0].Column, effects[0].Bins.Edges);
        string[] names = [edges.Count == 0 ? "all" : "below", .. edges.Select(Words.Short)];
        var chart = new Chart(column, Axis.Categories("bin", names), Axis.FromZero("added to the factor"));
        double[] places = Chart.Positions(names.Length);
        foreach ((TypeIntensity type, _, Bins bins) in effects)
        {
            IReadOnlyDictionary<string, double?> errors = type.Factor!.StandardErrors;
            double[] widths = [.. bins.Names(column).Select(name => Margins.Of95(errors.GetValueOrDefault(name) ?? 0))];
            chart
                .Line(type.Type, places, bins.Values)
                .ErrorBars(
                    type.Type,
                    places,
                    bins.Values,
                    bins.Values.Zip(widths, (value, width) => Math.Max(0, value - width)),
                    bins.Values.Zip(widths, (value, width) => value + width)
                );
        }

        return chart;
    }

    /// <summary>Tables 5 and 6 of Mucciante and Sancetta.</summary>
    private static void AddActive(Report report, TypeIntensity[] types)
    {
        string[] columns = [.. types.SelectMany(type => type.Factor!.Columns).Distinct()];
        int Active(TypeIntensity type, string column) => ValuesOf(type, column).Count(value => value != 0);
        int Sum(TypeIntensity type) => columns.Sum(column => Active(type, column));
        int Size(string column) => types.Max(type => ValuesOf(type, column).Length);

        var shown = new Shown<string>(columns, column => types.Sum(type => Active(type, column)), MostRows, "most active covariates");
        int total = columns.Sum(Size);
        report.Table(
            $"Active covariates: how many of each one's coefficients are not zero. One with none is not in the model.{shown.Note}",
            ["covariate", "coefficients>", .. types.Select(type => type.Type + ">")],
            [
                .. shown.Items.Select(column =>
                    (string[])[column, Words.Count(Size(column)), .. types.Select(type => Words.Count(Active(type, column)))]
                ),
                ["sum", Words.Count(total), .. types.Select(type => Words.Count(Sum(type)))],
                ["proportion", "", .. types.Select(type => Words.Fixed((double)Sum(type) / Math.Max(1, total), 2))],
            ]
        );
    }

    private static void AddPath(Report report, AlternatingDetail detail)
    {
        int longest = detail.Iterations.Max(path => path.Length);
        var chart = new Chart(
            "",
            Axis.Categories("iteration", Enumerable.Range(1, longest).Select(at => Words.Count(at))),
            Axis.Log("change")
        );
        foreach ((TypeIntensity Intensity, double Change)[] path in detail.Iterations.Where(path => path.Length > 0))
        {
            chart.Trace(
                path[0].Intensity.Type,
                Chart.Positions(path.Length),
                [.. path.Select(each => each.Change > 0 ? each.Change : double.NaN)]
            );
        }

        const string Caption = "The root mean square change of the factor in each iteration, as a share of the factor. It starts flat.";
        report.Add(new Figure("iterations", "How the alternating fit settled", Caption, chart) { PanelHeight = 260 });
    }

    private sealed record Effect(TypeIntensity Type, string Column, Bins Bins);
}
