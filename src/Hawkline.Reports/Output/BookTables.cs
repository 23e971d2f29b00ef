using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The baselines and the factors in a fit's summary.</summary>
internal static class BookTables
{
    /// <summary>A longer table is cut to the rows that matter most, since the model file has them all.</summary>
    private const int MostRows = 48;

    public static void AddBaselines(this Page page, HawkesModel model)
    {
        Baseline first = model.Intensities[0].Baseline;
        IEnumerable<string> names = first switch
        {
            StateBaseline byState => byState.Rates.Keys.Select(label => new CodeWords(model).Reword($"{byState.Column} = {label}")),
            StepsBaseline steps => [.. steps.Edges.Select(edge => $"before {Words.Exact(edge)}"), steps.Edges.Count > 0 ? "after" : "rate"],
            _ => first.ParameterNames,
        };
        string kind = first is MovingBaseline ? $" ({first.Kind}, on the clock)" : "";
        AddByType(page, $"Baseline{kind}: events a second that nothing triggered", model, [.. names], intensity => intensity.Baseline);
    }

    public static void AddFactors(this Page page, HawkesModel model, CovariateRange[] ranges)
    {
        var codes = new CodeWords(model);
        if (model.Intensities[0].Factor is TableFactor table)
        {
            string title = $"Factor: what {table.Column} multiplies each intensity by";
            string[] labels = [.. table.ParameterNames.Select(label => codes.Label(table.Column, label))];
            AddByType(page, title, model, labels, intensity => intensity.Factor!);
        }

        List<(double Strength, string[] Cells)> rows = [];
        foreach (TypeIntensity target in model.Intensities.Where(target => target.Factor is not (null or TableFactor)))
        {
            Factor factor = target.Factor!;
            if (factor is not ExpFactor)
            {
                rows.Add((double.PositiveInfinity, [target.Type, "(constant)", EstimateText.Of(factor, 0), "", "", "", ""]));
            }

            rows.AddRange(FactorEffect.Of(factor, ranges).Select(effect => (effect.Strength, Cells(target.Type, factor, effect, codes))));
        }

        HashSet<string[]> shown = [.. rows.OrderByDescending(row => row.Strength).Take(MostRows).Select(row => row.Cells)];
        page.Table(
            "Factor: what each intensity is multiplied by as a column goes from low to high",
            ["type", "column", "coefficient>", "low>", "high>", "effect>", "value in each bin"],
            rows.Select(row => row.Cells).Where(shown.Contains)
        );
        AddRest(page, rows.Count, "with smaller effects");
        if (rows.Count > 0)
        {
            page.Line("Low and high are a column's 5% and 95% quantiles over time, or its extremes where those two are equal.");
        }

        foreach (string legend in codes.Legend(model.Intensities.SelectMany(target => target.Factor?.Columns ?? [])))
        {
            page.Line(legend);
        }
    }

    private static string[] Cells(string type, Factor factor, FactorEffect effect, CodeWords codes)
    {
        CovariateRange range = effect.Range;
        Bins? bins = (factor as BinsFactor)?.ByColumn[range.Column];
        return
        [
            type,
            EstimateText.Centred(range.Column, (factor as ExpFactor)?.Centres),
            bins is null ? EstimateText.Of(factor, factor.ParameterNames.ToList().LastIndexOf(range.Column)) : "",
            codes.Value(range.Column, range.Low),
            codes.Value(range.Column, range.High),
            double.IsFinite(effect.Ratio) ? "x" + Words.Short(effect.Ratio) : "-",
            bins is null ? ""
            : bins.Values.Any(value => value > 0) ? Words.List(bins.Values.Select(Words.Short), 10)
            : "all 0",
        ];
    }

    /// <summary>The longer of the two lists runs down the page.</summary>
    private static void AddByType(Page page, string title, HawkesModel model, string[] names, Func<TypeIntensity, ModelPart> part)
    {
        string Cell(TypeIntensity intensity, int at) =>
            at < part(intensity).ParameterValues.Count ? EstimateText.Of(part(intensity), at) : "";
        if (names.Length <= model.Types.Count)
        {
            page.Table(
                title,
                ["type", .. names.Select(name => name + ">")],
                model.Intensities.Select(target => (string[])[target.Type, .. names.Select((_, at) => Cell(target, at))])
            );
            return;
        }

        page.Table(
            title,
            ["", .. model.Types.Select(type => type + ">")],
            names.Take(MostRows).Select((name, at) => (string[])[name, .. model.Intensities.Select(target => Cell(target, at))])
        );
        AddRest(page, names.Length, "of this table");
    }

    private static void AddRest(Page page, int rows, string which)
    {
        if (rows > MostRows)
        {
            page.Line($"The model file has {Words.Count(rows - MostRows, "more row")} {which}.");
        }
    }
}
