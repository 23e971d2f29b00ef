using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Tests.Support;

/// <summary>Seeded data and models.</summary>
internal static class Make
{
    public static readonly string[] States = ["x", "y", "z"];

    private static readonly string[] Types = ["a", "a", "b", ""];

    /// <summary>
    /// Rows with everything awkward: gaps over six decades, ties, rows of no type, a halt, and history before the window.
    /// </summary>
    public static EventSeries Awkward(int rows, long seed, bool halt = true)
    {
        var random = new RandomStream(seed);
        double time = 0;
        double[] times =
        [
            .. Enumerable.Range(0, rows).Select(_ => time += random.NextDouble() < 0.15 ? 0 : Math.Pow(10, (6 * random.NextDouble()) - 6)),
        ];
        bool Halted(int row) => halt && row > rows / 2 && row < (rows / 2) + 6;
        string[] types = [.. times.Select(_ => Types[random.Next(4)])];
        Column[] columns =
        [
            Column.OfLabels("state", times.Select(_ => States[random.Next(3)])),
            Column.OfLabels("lot", times.Select(_ => random.Next(5) == 0 ? "odd" : "round")),
            Column.OfNumbers("u", times.Select(_ => random.Next(3) - 1.0)),
            Column.OfNumbers("v", times.Select(_ => random.NextDouble())),
            Column.OfNumbers("halted", times.Select((_, row) => Halted(row) ? 1.0 : 0)),
        ];
        return EventSeries
            .Create(times, types, columns)
            .WithWindow(Math.Round((decimal)(0.1 * time), 3), Math.Round((decimal)(0.95 * time), 3));
    }

    /// <summary>x1 and x2 are redrawn uniformly on [−1, 1] at Poisson times of rate 1.</summary>
    public static EventSeries Covariates(double length, long seed)
    {
        var random = new RandomStream(seed, 7);
        List<double> times = [0];
        while (times[^1] < length)
        {
            times.Add(times[^1] + random.NextExponential());
        }

        Column Uniform(string name) => Column.OfNumbers(name, times.Select(_ => (2 * random.NextDouble()) - 1));
        return EventSeries.Create(times, times.Select(_ => ""), [Uniform("x1"), Uniform("x2")]);
    }

    public static EventSeries Path(HawkesModel model, decimal length, long seed = 1) =>
        Simulator.Simulate(
            model,
            new SimulationOptions
            {
                To = length,
                Seed = seed,
                Covariates = model.Intensities[0].Factor is null ? null : Covariates((double)length, seed),
            },
            Check.Token
        );

    public static HawkesModel Simple(double rate, double weight, double decay) =>
        new([new("a", new ConstantBaseline(rate), [new("a", weight, new ExpKernel(decay))])]);

    public static HawkesModel Fit(string spec, params EventSeries[] episodes) => Fit(spec, new FitOptions(), episodes);

    public static HawkesModel Fit(string spec, FitOptions options, params EventSeries[] episodes) =>
        MaximumLikelihood.Fit(ModelSpec.Parse(spec), episodes, options, progress: null, Check.Token);

    public static ModelScore Score(HawkesModel model, params EventSeries[] episodes) =>
        Scorer.Score(model, episodes, threads: null, progress: null, Check.Token);

    public static double Decay(this KernelTerm term) => ((ExpKernel)term.Shape).Decay;

    public static KernelTerm[] Terms(this HawkesModel model) => [.. model.Intensities.SelectMany(intensity => intensity.Kernels)];

    public static string[] Texts(this EventSeries series, string column) =>
        [.. Enumerable.Range(0, series.Times.Length).Select(series.GetColumn(column).TextAt)];

    public static string[] RowTypes(this EventSeries series) =>
        [.. Enumerable.Range(0, series.Times.Length).Select(row => series.TypeAt(row) ?? "")];
}
