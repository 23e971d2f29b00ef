using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Declustering;

/// <summary>One episode's scored events, in the order of its rows, each with the chance that nothing triggered it.</summary>
internal sealed class DeclusteredEpisode
{
    private readonly double[] _intensities;

    private DeclusteredEpisode(EventSeries series, ModelScore score, int[] next)
    {
        Series = series;
        Rows =
        [
            .. series
                .Stretches.SelectMany(stretch => Enumerable.Range(stretch.FirstRow, stretch.EndRow - stretch.FirstRow))
                .Where(row => series.Codes[row] != EventSeries.NoType),
        ];
        (Exogenous, _intensities) = (new double[Rows.Length], new double[Rows.Length]);
        for (int at = 0; at < Rows.Length; at++)
        {
            int type = series.Codes[Rows[at]];
            double share = score.Types[type].Exogenous.Span[next[type]];

            // An event that the model gives no intensity has no parent either.
            (Exogenous[at], _intensities[at]) = (double.IsNaN(share) ? 1 : share, score.Types[type].Intensities.Span[next[type]++]);
        }
    }

    public EventSeries Series { get; }

    public int[] Rows { get; }

    public double[] Exogenous { get; }

    public static DeclusteredEpisode[] Of(ModelScore score)
    {
        int[] next = new int[score.Types.Count];
        return [.. score.Episodes.Select(series => new DeclusteredEpisode(series, score, next))];
    }

    /// <summary>Each event's text in a column.</summary>
    public IEnumerable<string> Texts(string column) => Rows.Select(Series.GetColumn(column).TextAt);

    /// <summary>For each event, the row of its likeliest parent and the chance that it is the parent. −1 and 0 if it can have none.</summary>
    public (int Row, double Probability)[] Parents(HawkesModel model, Machine machine)
    {
        var parents = new (int, double)[Rows.Length];
        machine.For(model.Types.Count, (type, _) =>
        {
            (ParentFinder finder, RowValues factor) = (new(model, type, Series), model.Intensities[type].FactorAlong(Series));
            for (int at = 0; at < Rows.Length; at++)
            {
                machine.Cancellation.ThrowIfCancellationRequested();
                if (Series.Codes[Rows[at]] == type)
                {
                    (int row, double excitation) = finder.At(Series.Times[Rows[at]]);
                    double share = excitation * factor[Series.RowSeenBy(Rows[at])] / _intensities[at];
                    parents[at] = _intensities[at] > 0 && row >= 0 ? (row, Math.Min(1, share)) : (-1, 0);
                }
            }
        });
        return parents;
    }

    /// <summary>A row for each event. They are numbered as in a simulation: from 1 in the window, and back from −1 in the history.</summary>
    public EventSeries Table(HawkesModel model, double threshold, IEnumerable<string> kept, Machine machine)
    {
        (int Row, double Probability)[] parents = Parents(model, machine);
        int first = Series.FirstRow,
            number = Series.Codes[..first].Count(EventSeries.NoType) - first;
        int[] numbers = new int[Series.Rows];
        for (int row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Series.Codes[row] == EventSeries.NoType ? 0 : number++ + (row < first ? 0 : 1);
        }

        Column OfParent(string name, Func<int, string> textAt) =>
            new TextColumn(name, Rows.Length, at => parents[at].Row < 0 ? "" : textAt(parents[at].Row));
        Column[] own =
        [
            new NumberColumn(PathMaker.IdColumn, Rows.Length, at => numbers[Rows[at]]),
            new NumberColumn("exogenous", Rows.Length, at => Exogenous[at]),
            new LabelColumn("class", Rows.Length, ["endogenous", "exogenous"], at => Exogenous[at] >= threshold ? 1 : 0),
            OfParent("likeliest_parent", row => Words.Exact(numbers[row])),
            new NumberColumn("parent_probability", Rows.Length, at => parents[at].Probability),
            OfParent("parent_time", row => TimeText.Exact(Series.Clock(Series.Times[row]))),
            OfParent("parent_type", row => Series.TypeAt(row)!),
        ];
        Column Kept(string name)
        {
            Column column = Series.GetColumn(name);
            bool taken = own.Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            return new TextColumn(taken ? $"original_{name}" : name, Rows.Length, at => column.TextAt(Rows[at]));
        }

        return new EventSeries(
            Series.Name,
            Series.Origin,
            Array.ConvertAll(Rows, row => Series.Times[row]),
            Array.ConvertAll(Rows, row => Series.Codes[row]),
            Series.Types,
            [.. own, .. kept.Distinct().Select(Kept)],
            Series.Window
        );
    }
}
