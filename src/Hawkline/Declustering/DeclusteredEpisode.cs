using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Declustering;

/// <summary>One episode's scored events, in the order of its rows, each with the chance that nothing triggered it.</summary>
internal sealed class DeclusteredEpisode
{
    private readonly HawkesModel _model;

    /// <summary>Baseline plus kernels at each event. Zero for an event that the model gives no intensity.</summary>
    private readonly double[] _predictors;

    /// <param name="model">The model.</param>
    /// <param name="series">An episode that the model has prepared.</param>
    /// <param name="execution">The threads to use.</param>
    public DeclusteredEpisode(HawkesModel model, EventSeries series, Execution execution)
    {
        (_model, Series) = (model, series);
        Rows =
        [
            .. series
                .Intervals.SelectMany(interval => Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow))
                .Where(row => series.Codes[row] != EventSeries.NoType),
        ];
        (Exogenous, _predictors) = (new double[Rows.Length], new double[Rows.Length]);
        if (Rows.Length > 0)
        {
            short[][]? states = model.States is { } process ? [Episodes.LabelCodes(series, process.Column, process.Names)] : null;
            var tracer = new PathTracer(model, [series], states);
            execution
                .SharedAmongTypes(model.Types.Count, series.Rows)
                .Types.For(model.Types.Count, (type, _) =>
                    Share(type, tracer.Trace(type, full: false, execution, rows: true).RowIntensities![0])
                );
        }
    }

    public EventSeries Series { get; }

    public int[] Rows { get; }

    public double[] Exogenous { get; }

    /// <summary>How many events the model gives no intensity. Nothing can have triggered them, so they count as exogenous.</summary>
    public int Impossible => _predictors.AsSpan().Count(0.0);

    /// <summary>Each event's text in a column.</summary>
    public IEnumerable<string> Texts(string column) => Rows.Select(Series.GetColumn(column).TextAt);

    /// <summary>Each event's likeliest parent's row, and the chance that it is the parent. −1 and 0 if it can have none.</summary>
    public (int Row, double Probability)[] Parents(Execution execution)
    {
        var parents = new (int, double)[Rows.Length];
        execution.For(_model.Types.Count, (type, _) =>
        {
            var finder = new ParentFinder(_model, type, Series);
            for (int at = 0; at < Rows.Length; at++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                if (Series.Codes[Rows[at]] == type)
                {
                    (int row, double excitation) = finder.At(Series.Times[Rows[at]]);
                    parents[at] = _predictors[at] > 0 && row >= 0 ? (row, Math.Min(1, excitation / _predictors[at])) : (-1, 0);
                }
            }
        });
        return parents;
    }

    /// <summary>A row for each event, numbered as in a simulation: from 1 in the window, and back from −1 in the history.</summary>
    public EventSeries Table(double threshold, IEnumerable<string> kept, Execution execution)
    {
        (int Row, double Probability)[] parents = Parents(execution);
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
            new NumberColumn(PathRows.IdColumn, Rows.Length, at => numbers[Rows[at]]),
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

    private void Share(int type, double[] intensities)
    {
        TypeIntensity intensity = _model.Intensities[type];
        (RowValues factors, RowValues baselines) = (intensity.FactorAlong(Series), intensity.Baseline.Along(Series));
        foreach ((int at, int row) in Rows.Index().Where(each => Series.Codes[each.Item] == type))
        {
            int seen = Series.RowSeenBy(row);
            double baseline = (intensity.Baseline as MovingBaseline)?.RateAt((double)Series.Origin + Series.Times[row]) ?? baselines[seen];
            _predictors[at] = intensities[row] > 0 ? intensities[row] / factors[seen] : 0;
            Exogenous[at] = _predictors[at] > 0 ? Math.Min(1, baseline / _predictors[at]) : 1;
        }
    }
}
