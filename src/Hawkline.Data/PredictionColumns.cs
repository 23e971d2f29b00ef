using System.Globalization;
using Hawkline.Data.Output;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Predicting;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>The columns of a table of predictions. With several horizons, those of a horizon end in its length.</summary>
internal sealed class PredictionColumns
{
    private readonly List<(Field Field, Action<TableWriter, Prediction> Write)> _columns = [];

    public PredictionColumns(PredictionShape shape, IReadOnlyList<EventSeries> episodes, bool withOutcomes)
    {
        _columns.Add((Field.Time(episodes), WriteTime));
        if (episodes.Count > 1)
        {
            Whole(ColumnNames.Episode, row => row.Episode + 1);
            if (episodes.All(episode => episode.Date is not null))
            {
                string[] dates = [.. episodes.Select(episode => episode.Date!.Value.ToString("O", CultureInfo.InvariantCulture))];
                _columns.Add((new("date", FieldKind.Text), (table, row) => table.Text(dates[row.Episode])));
            }
        }

        ByType(shape, type => $"intensity_{type}", (row, type) => row.Intensities[type]);
        ByType(shape, type => $"next_{type}", (row, type) => row.NextType[type]);
        if (shape.HasMoves)
        {
            Number("up_probability", row => row.UpProbability?.Value);
        }

        (int Index, string End)[] horizons =
        [
            .. shape.Horizons.Select((length, index) => (index, shape.Horizons.Count == 1 ? "" : $"_{NameOf(length)}")),
        ];
        Array.ForEach(horizons, horizon => AddPredictions(shape, horizon.Index, horizon.End));
        if (shape.SimulatesMoves)
        {
            Number("se_up_probability", row => row.UpProbability?.StandardError);
        }

        Array.ForEach(shape.SimulatesCounts ? horizons : [], horizon => AddErrors(shape, horizon.Index, horizon.End));
        if (withOutcomes)
        {
            AddOutcomes(shape, horizons);
        }

        Fields = [.. _columns.Select(column => column.Field)];
    }

    public Field[] Fields { get; }

    public void Write(TableWriter table, Prediction row)
    {
        foreach ((_, Action<TableWriter, Prediction> write) in _columns)
        {
            write(table, row);
        }
    }

    private static string NameOf(decimal seconds) =>
        seconds >= 1 ? $"{TimeText.Exact(seconds)}s"
        : seconds >= 1e-3m ? $"{TimeText.Exact(seconds * 1e3m)}ms"
        : $"{TimeText.Exact(seconds * 1e6m)}us";

    private static void WriteTime(TableWriter table, Prediction row)
    {
        EventSeries series = row.Place.Series!;
        table.Time(new EventSeries(series.Name, series.Origin, [row.Place.Offset], [EventSeries.NoType], [], [], series.Window), 0);
    }

    private void AddPredictions(PredictionShape shape, int horizon, string end)
    {
        ByType(shape, type => $"expected_{type}{end}", (row, type) => row.Horizons[horizon].Expected[type].Value);
        if (shape.SimulatesCounts)
        {
            Quantiles("events", end, row => row.Horizons[horizon].EventQuantiles);
        }

        if (shape.IsMarket)
        {
            Number($"mid_change_mean{end}", row => row.Horizons[horizon].MidChange?.Value);
            Quantiles("mid_change", end, row => row.Horizons[horizon].MidQuantiles);
        }
    }

    private void AddErrors(PredictionShape shape, int horizon, string end)
    {
        ByType(shape, type => $"se_expected_{type}{end}", (row, type) => row.Horizons[horizon].Expected[type].StandardError);
        if (shape.IsMarket)
        {
            Number($"se_mid_change_mean{end}", row => row.Horizons[horizon].MidChange?.StandardError);
        }
    }

    private void AddOutcomes(PredictionShape shape, (int Index, string End)[] horizons)
    {
        _columns.Add((new("realised_next", FieldKind.Text), (table, row) => table.Text(row.RealisedNext)));
        if (shape.HasMoves)
        {
            Whole("realised_up", row => row.RealisedUp is { } up ? (up ? 1 : 0) : null);
        }

        foreach ((int horizon, string end) in horizons)
        {
            foreach ((int type, string name) in shape.Types.Index())
            {
                Whole($"realised_count_{name}{end}", row => row.Horizons[horizon].RealisedCounts?[type]);
            }

            if (shape.IsMarket)
            {
                Number($"realised_mid_change{end}", row => row.Horizons[horizon].RealisedMidChange);
            }
        }
    }

    private void Quantiles(string name, string end, Func<Prediction, IReadOnlyList<double>?> values)
    {
        foreach ((int at, double share) in HorizonPrediction.Shares.Index())
        {
            Number(string.Create(CultureInfo.InvariantCulture, $"{name}_q{100 * share:00}{end}"), row => values(row)?[at]);
        }
    }

    private void ByType(PredictionShape shape, Func<string, string> name, Func<Prediction, int, double> value)
    {
        foreach ((int index, string type) in shape.Types.Index())
        {
            Number(name(type), row => value(row, index));
        }
    }

    private void Number(string name, Func<Prediction, double?> value) =>
        _columns.Add((new(name, FieldKind.Number), (table, row) => table.Number(value(row))));

    private void Whole(string name, Func<Prediction, long?> value) =>
        _columns.Add((new(name, FieldKind.Whole), (table, row) => table.Whole(value(row))));
}
