using System.Globalization;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Predicting;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Predicting;

/// <summary>What the tests of predictions share.</summary>
internal static class Predictions
{
    /// <summary>One of each way in which a prediction is found.</summary>
    public static TheoryData<string> Specs =>
        [
            "poisson",
            "std-1 factor=exp(v,spread_s1)",
            "std-1 marks=categorical(lot) baseline=steps(100s)",
            "kernel=grid(gauss,3,100ms,1s,log)",
            "kernel=powerlaw(exponent=1,rate=5)",
            "std-1 kernel-state=lot",
            "std-1 link=relu",
            "kernel=none factor=history(v)",
            "kernel=exp(decay=5) factor=history()",
        ];

    /// <summary>
    /// Simulated moves of a price, with a type that leaves it, and columns that tell nothing. Times are whole milliseconds.
    /// </summary>
    public static EventSeries Series { get; } = MakeSeries();

    public static HawkesModel Fit(string spec) => Make.Fit(spec, Series.WithWindow(to: 300));

    public static List<Prediction> Rows(HawkesModel model, EventSeries series, PredictionOptions options)
    {
        List<Prediction> rows = [];
        WalkForward.Of(model, [series], options, rows.Add, progress: null, Check.Token);
        return rows;
    }

    /// <summary>Every number that was predicted.</summary>
    public static double[] Numbers(Prediction row) =>
        [
            (double)row.Time,
            .. row.Intensities,
            .. row.NextType,
            row.UpProbability?.Value ?? 0,
            .. row.Horizons.SelectMany(horizon => horizon.Expected.Select(count => count.Value).Concat(horizon.EventQuantiles ?? [])),
        ];

    public static EventSeries Cut(EventSeries series, double time)
    {
        int rows = series.RowsUpTo(time);
        return new EventSeries(
            series.Name,
            series.Origin,
            [.. series.Times[..rows]],
            [.. series.Codes[..rows]],
            series.Types,
            [.. series.Columns.Select(column => new PickedColumn(column, rows, row => row))],
            window: null
        );
    }

    public static string Csv(EventSeries series) =>
        "time,type,v,spread,lot\n"
        + string.Concat(
            Enumerable
                .Range(0, series.Rows)
                .Select(row =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{series.Times[row]},{series.TypeAt(row)},{series.Columns[0].TextAt(row)},"
                            + $"{series.Columns[1].TextAt(row)},{series.Columns[2].TextAt(row)}\n"
                    )
                )
        );

    private static EventSeries MakeSeries()
    {
        string[] types = ["up", "down", "other"];
        double[][] weights =
        [
            [0.1, 0.3, 0.3],
            [0.3, 0.1, 0],
            [0.1, 0.1, 0.3],
        ];
        var truth = new HawkesModel(
            types.Select(
                (type, target) =>
                    new TypeIntensity(
                        type,
                        new ConstantBaseline(0.5),
                        types.Select((source, at) => new KernelTerm(source, weights[target][at], new ExpKernel(5)))
                    )
            )
        );
        (EventSeries path, var random) = (Make.Path(truth, 400), new RandomStream(3));
        double[] times = [.. path.Times.ToArray().Select(time => Math.Round(time, 3))];
        return EventSeries.Create(
            times,
            path.RowTypes(),
            [
                Column.OfNumbers("v", times.Select(_ => Math.Round(random.NextDouble(), 2))),
                Column.OfNumbers("spread", times.Select(time => random.Next(3) + (time > 330 ? 3.0 : 1))),
                Column.OfLabels("lot", times.Select(_ => random.Next(3) == 0 ? "odd" : "round")),
            ]
        );
    }
}
