using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Impacts;
using Hawkline.Text;

namespace Hawkline.Estimation.Free;

/// <summary>The coordinates of one source's impact, which starts at 1 for every mark.</summary>
internal static class FreeImpact
{
    /// <summary>At this bias σ is an exponential, or a constant, to within 5e-5.</summary>
    private const double LargestBias = 10;

    public static (Impact Form, Coordinate[] Coordinates) Of(FitData data, int source, int part)
    {
        IReadOnlyList<string> columns = data.Spec.Marks!.Columns;
        if (data.Spec.Marks.Kind == "categorical")
        {
            return Categorical(data, source, part, columns[0]);
        }

        return (
            new PerceptronImpact(data.Types[source], 0, columns.Select(column => KeyValuePair.Create(column, 0.0))),
            [
                new(Motion.Smooth, -LargestBias, LargestBias, 0, new Effect(part, 0)) { Stride = 1.5 },
                .. columns.Select(
                    (column, index) =>
                    {
                        // The typical size is a median, since order sizes have outliers of a thousand times that.
                        double[] marks = [.. Marks(data, source, column).Select(mark => mark.Column.NumberAt(mark.Row))];
                        double[] sizes = [.. marks.Where(mark => mark != 0).Select(Math.Abs).Order()];
                        double unit = marks.Length > 0 && marks.Min() < marks.Max() ? 1 / sizes[sizes.Length / 2] : 0;
                        return new Coordinate(Motion.Smooth, -100 * unit, 100 * unit, 0, new Effect(part, 1 + index)) { Stride = 2 * unit };
                    }
                ),
            ]
        );
    }

    /// <summary>The commonest mark has impact 1, unless a held weight sets the scale. So has a mark that the source never has.</summary>
    private static (Impact, Coordinate[]) Categorical(FitData data, int source, int part, string column)
    {
        string[] names = Episodes.LabelNames(data.Episodes, column);
        if (names.Length == 0)
        {
            throw new InputException($"{data.Episodes[0].Name}: column {Words.Quote(column)} is empty. Give every event a mark.");
        }

        var counts = Marks(data, source, column).CountBy(mark => mark.Column.TextAt(mark.Row)).ToDictionary();
        string? reference = data.Spec.FixesScale ? null : names.MaxBy(counts.GetValueOrDefault);
        return (
            new CategoricalImpact(data.Types[source], column, names.Select(name => KeyValuePair.Create(name, 1.0))),
            [
                .. names.Select(
                    (name, label) =>
                        name != reference && counts.ContainsKey(name)
                            ? new Coordinate(Motion.Smooth, 0, 1e6, 1, new Effect(part, label))
                            : new Coordinate(Motion.Smooth, 1, 1, 1, new Effect(part, label)) { IsGauge = name == reference }
                ),
            ]
        );
    }

    private static IEnumerable<(Column Column, int Row)> Marks(FitData data, int source, string name) =>
        from episode in data.Episodes
        let column = episode.GetColumn(name)
        from row in Enumerable.Range(episode.FirstRow, episode.EndRow - episode.FirstRow)
        where episode.Codes[row] == source
        select (column, row);
}
