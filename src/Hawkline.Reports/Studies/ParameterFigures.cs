using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>Figure 6 of Morariu-Patrichi and Pakkanen, and figures 8 and 9 of Sfendourakis and Muni Toke.</summary>
internal static class ParameterFigures
{
    private const int MostPanels = 44;

    public static void AddTo(Report report, ModelHistory model)
    {
        var days = new DayFigures(model.Days);
        ModelParameter[] shown = [.. model.Parameters.Names.OrderBy(parameter => parameter.Term is not null).Take(MostPanels)];
        string rest =
            " A term of no weight has no shape to show."
            + string.Concat(CodeWords.General.Legend(shown.Select(parameter => parameter.Name)).Select(sentence => " " + sentence))
            + (
                shown.Length < model.Parameters.Names.Count
                    ? $" These are {Words.Count(shown.Length)} of {Words.Count(model.Parameters.Names.Count)}; parameters.csv has them all."
                    : ""
            );

        // A title that names a state needs a wider panel.
        int mostColumns = shown.Any(parameter => parameter.State is not null) ? 3 : int.MaxValue;
        void Add(string name, string title, string key, int columns, Func<string, Axis, Func<int, double>, Chart> draw) =>
            report.Add(
                new Figure(
                    $"{name}-{model.Name}",
                    title,
                    key + rest,
                    [.. shown.Select(each => draw(Title(each, model), AxisOf(each), day => model.Parameters.At(each, day)))]
                )
                {
                    Columns = Math.Min(Math.Min(columns, mostColumns), shown.Length),
                }
            );
        if (days.SpansDays)
        {
            Add("parameters-over-time", "Parameters over time", days.TimeKey, columns: 4, days.OverTime);
        }

        Add("parameters-by-instrument", "Parameters by instrument", days.InstrumentKey, days.BoxColumns, days.ByInstrument);
    }

    private static string Title(ModelParameter parameter, ModelHistory model) =>
        parameter switch
        {
            { Term: { } term } => $"{parameter.Source}{(parameter.State is null ? "" : $" in {model.StateName(parameter.State)}")} "
                + $"→ {parameter.Target}, term {Words.Count(term)}",
            { Source: { } source } => $"impact of {source} on {parameter.Target}",
            _ => $"{parameter.Part} of {parameter.Target}",
        };

    private static Axis AxisOf(ModelParameter parameter) =>
        parameter switch
        {
            { LabelColumn: { } column } => Axis.Linear(CodeWords.General.Label(column, parameter.Name)),
            { IsScale: true, Name: "decay" or "rate" } => Axis.Log($"{parameter.Name} (1/s)"),
            { IsScale: true } => Axis.Lag(parameter.Name),
            { Part: "baseline", Kind: "constant" } => Axis.Linear("rate (events/s)"),
            _ => Axis.Linear(parameter.Name),
        };
}
