using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;

namespace Hawkline.Diagnostics;

/// <summary>A factor or an impact as one of its columns moves, with the others at their means and its tables left out.</summary>
/// <param name="Name">The target, or the source and the target.</param>
/// <param name="Column">The column that moves.</param>
/// <param name="Values">Its values, in rising order.</param>
/// <param name="Multipliers">The factor or the impact at each.</param>
internal sealed record ResponseCurve(string Name, string Column, double[] Values, double[] Multipliers)
{
    private const int Points = 41,
        MostMarks = 20_000;

    /// <summary>The highest multiplier over the lowest.</summary>
    public double Effect => Multipliers.Max() / Multipliers.Min();

    /// <summary>For the factors that read numbers.</summary>
    public static ResponseCurve[] OfFactors(HawkesModel model, CovariateRange[] ranges)
    {
        Dictionary<string, double> means = ranges.ToDictionary(range => range.Column, range => range.Mean);
        return
        [
            .. from range in ranges
            where range.Grid.Length > 1
            from intensity in model.Intensities
            where intensity.Factor?.DependsOn(range.Column) == true
            select Along(intensity.Type, range.Column, range.Grid, means, intensity.Factor!.AtNumbers),
        ];
    }

    /// <summary>For the impacts that read numbers, from the 1% to the 99% quantile of the source's marks.</summary>
    public static ResponseCurve[] OfImpacts(HawkesModel model, IReadOnlyList<EventSeries> prepared)
    {
        Dictionary<(string, string), double[]> known = [];
        double[] Marks(string source, string column) =>
            known.TryGetValue((source, column), out double[]? marks) ? marks : known[(source, column)] = Sample(prepared, source, column);
        return
        [
            .. from intensity in model.Intensities
            from impact in intensity.Impacts
            let inputs = impact.NumberColumns.SelectMany(column => Episodes.Inputs(prepared, column)).Distinct()
            from column in inputs
            let marks = Marks(impact.Source, column)
            where marks.Length > 0
            select Along(
                $"{impact.Source} → {intensity.Type}",
                column,
                [
                    .. Enumerable
                        .Range(0, Points)
                        .Select(at => double.Lerp(marks[marks.Length / 100], marks[^(1 + (marks.Length / 100))], at / (Points - 1.0))),
                ],
                inputs.ToDictionary(each => each, each => Marks(impact.Source, each).Average()),
                impact.AtNumbers
            ),
        ];
    }

    private static ResponseCurve Along(
        string name,
        string column,
        double[] values,
        Dictionary<string, double> means,
        Func<Func<string, double>, double> part
    ) => new(name, column, values, Array.ConvertAll(values, value => part(ColumnExpression.Holding(means, (column, value)))));

    /// <summary>In rising order.</summary>
    private static double[] Sample(IReadOnlyList<EventSeries> episodes, string source, string column)
    {
        int stride = 1 + (Episodes.Counts(episodes, episodes[0].Types)[episodes[0].Types.ToList().IndexOf(source)] / MostMarks);
        return
        [
            .. episodes
                .SelectMany(episode =>
                {
                    Column marks = episode.GetColumn(column);
                    return Enumerable
                        .Range(episode.FirstRow, episode.EndRow - episode.FirstRow)
                        .Where(row => episode.TypeAt(row) == source)
                        .Where((_, at) => at % stride == 0)
                        .Select(marks.NumberAt);
                })
                .Order(),
        ];
    }
}
