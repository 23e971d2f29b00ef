using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>The marks that each type's events draw from. A row is drawn whole, so marks keep their dependence on each other.</summary>
internal sealed class MarkPool
{
    /// <summary>Larger pools are thinned evenly, since each row's impacts are kept.</summary>
    private const int MostRows = 1 << 18;

    /// <summary>The size of a pool that is made by rule. Every count of labels up to 12 divides it.</summary>
    private const int EvenRows = 27_720;

    private MarkPool(EventSeries series, string[] columns, int[][] rows, string? source) =>
        (Series, Columns, Rows, Source) = (
            series,
            new(columns.Select(name => KeyValuePair.Create(name, series.GetColumn(name)))),
            rows,
            source
        );

    public EventSeries Series { get; }

    public OrderedDictionary<string, Column> Columns { get; }

    /// <summary>For each type, the rows of the series that it draws from.</summary>
    public int[][] Rows { get; }

    /// <summary>The name of the data, or null if the pool was made by rule.</summary>
    public string? Source { get; }

    public string? Warning =>
        Source is null && Columns.Count > 0
            ? $"No data gave the marks {Words.List(Columns.Keys)}, so labels are equally likely and numbers are uniform on [0, 1]. "
                + $"To draw real ones, give {OptionName.Marks.Taking("INPUT")}."
            : null;

    /// <summary>The first of the given marks, the covariates and the history that has the columns, or else the stated rule.</summary>
    public static MarkPool For(HawkesModel model, string[] columns, SimulationOptions options, decimal start)
    {
        foreach ((int index, EventSeries? given) in new[] { options.Marks, options.Covariates, options.History }.Index())
        {
            if (given is null || columns.Length == 0)
            {
                continue;
            }

            EventSeries series = LearntEncoding.Apply(model.EncodingsFor([given]), given);
            (int first, int end) = index < 2 ? (series.FirstRow, series.EndRow) : (0, SimulatedPast.RowsKnown(series, start));
            if (end > first && (index == 0 || columns.All(series.HasColumn)))
            {
                return new MarkPool(series, columns, [.. model.Types.Select(type => RowsOf(series, type, first, end))], series.Name);
            }

            if (index == 0)
            {
                throw InputException.At(series.Name, $"there are no rows to draw marks from. Give {OptionName.Marks} some events.");
            }
        }

        return ByRule(model, columns);
    }

    /// <summary>The events of the type, or else all events, or else all rows.</summary>
    private static int[] RowsOf(EventSeries series, string type, int first, int end)
    {
        IEnumerable<int> all = Enumerable.Range(first, end - first);
        int[] rows = new[] { all.Where(row => series.TypeAt(row) == type), all.Where(row => series.TypeAt(row) is not null), all }
            .Select(some => some.ToArray())
            .First(some => some.Length > 0);
        return rows.Length <= MostRows ? rows : [.. Enumerable.Range(0, MostRows).Select(at => rows[(long)at * rows.Length / MostRows])];
    }

    /// <summary>Each column takes evenly spaced values in an order of its own: a Latin hypercube.</summary>
    private static MarkPool ByRule(HawkesModel model, string[] columns)
    {
        CategoricalImpact[] categories =
        [
            .. model.Intensities.SelectMany(each => each.Impacts).SelectMany(impact => impact.Members).OfType<CategoricalImpact>(),
        ];
        int each = columns.Length == 0 ? 1 : EvenRows,
            length = model.Types.Count * each;
        Column Even(string name, int index)
        {
            var random = new RandomStream(0, index);
            int[] order = [.. Enumerable.Range(0, each).OrderBy(_ => random.NextDouble())];
            double Uniform(int row) => (order[row % each] + 0.5) / each;
            string[] names = [.. categories.SelectMany(impact => LabelsOf(impact, name)).Distinct()];
            if (names.Length == 0)
            {
                return new NumberColumn(name, length, Uniform);
            }

            // A source takes the labels that all its impacts know.
            int[][] known =
            [
                .. model.Types.Select(type =>
                {
                    string[][] lists = [.. categories.Where(impact => impact.Source == type).Select(impact => LabelsOf(impact, name))];
                    int[] shared =
                    [
                        .. Enumerable.Range(0, names.Length).Where(at => lists.All(list => list.Length == 0 || list.Contains(names[at]))),
                    ];
                    return shared.Length > 0 ? shared : [0];
                }),
            ];
            return new LabelColumn(name, length, names, row => known[row / each][(int)(Uniform(row) * known[row / each].Length)]);
        }

        return new MarkPool(
            new EventSeries("the marks", 0, new double[length], new short[length], model.Types, [.. columns.Select(Even)], window: null),
            columns,
            [.. model.Types.Select((_, type) => Enumerable.Range(type * each, each).ToArray())],
            source: null
        );
    }

    /// <summary>The labels that an impact knows for a column, which may be one part of its product.</summary>
    private static string[] LabelsOf(CategoricalImpact impact, string column) =>
        impact.Column == column ? [.. impact.Values.Keys]
        : Array.IndexOf(ColumnExpression.Parts(impact.Column), column) is >= 0 and int part
            ? [.. impact.Values.Keys.SelectMany(label => label.Split(ProductColumn.Sign).Skip(part).Take(1)).Distinct()]
        : [];
}
