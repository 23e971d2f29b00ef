using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Text;

namespace Hawkline.Estimation.Free;

/// <summary>The coordinates of one source's impact, which starts at 1 for every mark. A perceptron's columns are centred.</summary>
internal static class FreeImpact
{
    /// <summary>It lets a steep σ have its step far from the centre. Past it, σ is an exponential or a constant to 1e-13.</summary>
    private const double LargestBias = 30;

    public static (Impact Form, Coordinate[] Coordinates) Of(FitData data, int source, int part)
    {
        IReadOnlyList<string> columns = data.Spec.Marks!.Columns;
        if (data.Spec.Marks.Kind == "categorical")
        {
            return Categorical(data, source, part, columns[0]);
        }

        (double Centre, double Unit)[] scales = [.. columns.Select(column => ScaleOf(data, source, column))];
        return (
            new PerceptronImpact(data.Types[source], 0, columns.Select(column => KeyValuePair.Create(column, 0.0)))
            {
                Centres = ColumnCentres.Of(columns, scales.Select(scale => scale.Centre)),
            },
            [
                new(Motion.Smooth, -LargestBias, LargestBias, 0, new Effect(part, 0)) { Stride = 1.5 },
                .. scales.Select(
                    (scale, index) =>
                        new Coordinate(Motion.Smooth, -100 * scale.Unit, 100 * scale.Unit, 0, new Effect(part, 1 + index))
                        {
                            Stride = 2 * scale.Unit,
                        }
                ),
            ]
        );
    }

    /// <summary>The same curve with no centres, or null if that would take a bias out of the range of a fit.</summary>
    public static PerceptronImpact? Uncentred(Impact? impact) =>
        impact is PerceptronImpact centred && centred.Argument(_ => 0) is >= -LargestBias and <= LargestBias and double bias
            ? new PerceptronImpact(centred.Source, bias, centred.Coefficients)
            : null;

    /// <summary>What the weights are multiplied by when an impact loses its centres.</summary>
    public static double WeightScale(Impact? impact) => Uncentred(impact) is null ? 1 : impact!.At(_ => "", _ => 0);

    /// <summary>
    /// A column's centre, and one over its typical distance from there, or zero if it never changes. Both are medians, since order sizes
    /// have outliers of a thousand times the typical one. A held weight is that of marks of zero, so it leaves the centre there.
    /// </summary>
    private static (double Centre, double Unit) ScaleOf(FitData data, int source, string column)
    {
        static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        double[] marks = [.. Marks(data, source, column).Select(mark => mark.Column.NumberAt(mark.Row)).Order()];
        if (marks.Length == 0 || marks[0] == marks[^1])
        {
            return (0, 0);
        }

        double centre = data.Spec.FixesScale ? 0 : Median(marks);
        return (centre, 1 / Median([.. marks.Where(mark => mark != centre).Select(mark => Math.Abs(mark - centre)).Order()]));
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
