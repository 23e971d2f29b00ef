using Hawkline.Diagnostics;
using Hawkline.Events.Columns;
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

    private const string InAll = ", in all";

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
        string meaning = model.Structure.HasLink
            ? "the linear predictor with no past events, a second"
            : "events a second that nothing triggered";
        AddByType(page, $"Baseline{kind}: {meaning}", model, [.. names], intensity => intensity.Baseline);
        if (model.Intensities.Any(each => each.Link.Scale > 0))
        {
            AddByType(page, "Softplus link: its scale, in events a second", model, ["scale"], each => each.Link);
        }
    }

    public static void AddFactors(this Page page, HawkesModel model, CovariateRange[] ranges)
    {
        var codes = new CodeWords(model);
        foreach ((int at, Factor first) in (model.Intensities[0].Factor?.Members ?? []).Index())
        {
            if (first is TableFactor table)
            {
                string title = $"Factor: what {table.Column} multiplies each intensity by";
                string[] labels = [.. table.ParameterNames.Select(label => codes.Label(table.Column, label))];
                AddByType(page, title, model, labels, intensity => intensity.Factor?.Members.ElementAtOrDefault(at));
            }
        }

        List<(double Strength, string[] Cells)> rows = [.. model.Intensities.SelectMany(target => Rows(target, ranges, codes))];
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

        if (rows.Exists(row => row.Cells[1].EndsWith(InAll, StringComparison.Ordinal)))
        {
            page.Line("An effect \"in all\" is that of every row above that is computed from the column.");
        }

        foreach (string legend in codes.Legend(model.Intensities.SelectMany(target => target.Factor?.Columns ?? [])))
        {
            page.Line(legend);
        }
    }

    /// <summary>
    /// A row for each column of each member. A column that enters in several places, or through a function, has its whole effect in a
    /// row of its own.
    /// </summary>
    private static IEnumerable<(double Strength, string[] Cells)> Rows(TypeIntensity target, CovariateRange[] ranges, CodeWords codes)
    {
        Factor[] members =
        [
            .. target.Factor?.Members.Where(member => member is ExpFactor or BinsFactor or LinearFactor or FormulaFactor) ?? [],
        ];
        List<FactorEffect> effects = members.Length == 0 ? [] : [.. FactorEffect.Of(target.Factor!, ranges)];
        string[] columns = [.. members.SelectMany(member => member.NumberColumns)];
        double StrengthOf(string column) =>
            effects.Where(effect => ColumnExpression.DependsOn(column, effect.Range.Column)).Max(effect => (double?)effect.Strength) ?? 0;
        bool StandsAlone(FactorEffect effect) =>
            columns.Where(column => ColumnExpression.DependsOn(column, effect.Range.Column)).SequenceEqual([effect.Range.Column]);
        foreach (Factor member in members)
        {
            // A constant belongs to no column, and nor do the parameters of a user's kind.
            int own = member is ExpFactor ? 0 : 1;
            foreach ((int at, string name) in member.ParameterNames.Index().Where(each => each.Index < own || member is FormulaFactor))
            {
                yield return (double.PositiveInfinity, [target.Type, $"({name})", EstimateText.Of(member, at), "", "", "", ""]);
            }

            foreach ((int place, string column) in member.NumberColumns.Index())
            {
                Bins? bins = (member as BinsFactor)?.ByColumn[column];
                yield return (
                    StrengthOf(column),
                    [
                        target.Type,
                        EstimateText.Centred(column, (member as ExpFactor)?.Centres),
                        member is ExpFactor or LinearFactor ? EstimateText.Of(member, own + place) : "",
                        .. Cells(effects.Find(effect => effect.Range.Column == column && StandsAlone(effect)), codes),
                        bins is null ? ""
                        : bins.Values.Any(value => value > 0) ? Words.List(bins.Values.Select(Words.Short), 10)
                        : "all 0",
                    ]
                );
            }
        }

        foreach (FactorEffect effect in effects.Where(effect => !StandsAlone(effect)))
        {
            yield return (effect.Strength, [target.Type, effect.Range.Column + InAll, "", .. Cells(effect, codes), ""]);
        }
    }

    private static string[] Cells(FactorEffect? effect, CodeWords codes) =>
        effect is { Range: var range }
            ?
            [
                codes.Value(range.Column, range.Low),
                codes.Value(range.Column, range.High),
                double.IsFinite(effect.Ratio) ? "x" + Words.Short(effect.Ratio) : "-",
            ]
            : ["", "", ""];

    /// <summary>The longer of the two lists runs down the page.</summary>
    private static void AddByType(Page page, string title, HawkesModel model, string[] names, Func<TypeIntensity, ModelPart?> part)
    {
        string Cell(TypeIntensity intensity, int at) =>
            part(intensity) is { } own && at < own.ParameterValues.Count ? EstimateText.Of(own, at) : "";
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
