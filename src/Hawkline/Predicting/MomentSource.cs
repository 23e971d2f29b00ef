using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Online;

namespace Hawkline.Predicting;

/// <summary>A time to predict at, on the clock and in its series' seconds.</summary>
internal readonly record struct Moment(decimal Clock, double Offset);

/// <summary>Plays one episode forwards. Moments are taken in order into slots, and the slots are then worked out side by side.</summary>
internal abstract class MomentSource
{
    public const int Slots = 128;

    /// <summary>Plays the rows up to and including a moment, and keeps the state there.</summary>
    public abstract void Take(int slot, Moment moment);

    /// <summary>The prediction from a slot. Each worker may run one call at a time.</summary>
    public abstract Prediction Predict(int slot, int worker);
}

/// <summary>An episode played through the live filter and its predictor.</summary>
internal sealed class FilterMoments : MomentSource
{
    private readonly SeriesFilter _filter;
    private readonly Predictor _predictor;
    private readonly FilterSnapshot?[] _snapshots = new FilterSnapshot[Slots];
    private readonly FilterOutlook?[] _outlooks;
    private readonly CancellationToken _cancellation;

    public FilterMoments(HawkesModel model, EventSeries prepared, PredictionOptions options, Execution execution)
    {
        _filter = new SeriesFilter(model, prepared, [0], execution.Width);
        (_predictor, _outlooks, _cancellation) = (
            new(_filter, options),
            new FilterOutlook[Math.Min(Slots, execution.Threads)],
            execution.Cancellation
        );
    }

    public override void Take(int slot, Moment moment)
    {
        _filter.PlayTo(moment.Offset, _cancellation);
        FilterSnapshot snapshot = _snapshots[slot] ??= _predictor.NewSnapshot();
        _predictor.Take(snapshot, moment.Offset);
        snapshot.Clock = moment.Clock;
    }

    public override Prediction Predict(int slot, int worker) =>
        (_outlooks[worker] ??= _predictor.NewOutlook()).At(_snapshots[slot]!, _cancellation);

    /// <summary>A filter whose columns show one row of a series, the one in the only cell of <c>row</c>.</summary>
    private sealed class SeriesFilter(HawkesModel model, EventSeries series, int[] row, VectorWidth width)
        : OnlineFilter(model, ColumnsOf(model, series, row), series.Origin, width)
    {
        private readonly Column? _halted = series.TryGetColumn(EventSeries.HaltedColumn, out Column? halted) ? halted : null;

        public void PlayTo(double time, CancellationToken cancellation)
        {
            for (; row[0] < series.Rows && series.Times[row[0]] <= time; row[0]++)
            {
                cancellation.ThrowIfCancellationRequested();
                Update(series.Times[row[0]], series.Codes[row[0]], _halted?.NumberAt(row[0]) is not (null or 0));
            }
        }

        private static IEnumerable<Column> ColumnsOf(HawkesModel model, EventSeries series, int[] row)
        {
            // A missing column is reported for the series, and not for the filter's row.
            _ = model.Columns.Select(series.GetColumn).ToArray();
            return series.Columns.Select(column => new RowColumn(column, series.Name, row));
        }
    }

    private sealed class RowColumn(Column source, string file, int[] at) : Column(source.Name, 1)
    {
        internal override bool IsNumeric => source.IsNumeric;

        public override double NumberAt(int row) => source.NumberAt(at[0]);

        public override string TextAt(int row) => source.TextAt(at[0]);

        internal override InputPlace Locate(string series, int row) => source.Locate(file, at[0]);
    }
}
