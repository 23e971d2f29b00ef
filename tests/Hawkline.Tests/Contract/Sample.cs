using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Contract;

/// <summary>Simulated rows on [0, length), kept as plain values so that a test can repeat, reorder or move them.</summary>
internal sealed record Sample(Sample.Row[] Rows, decimal Length)
{
    /// <summary>Times are whole steps of this, so that adding 1.7e9 to them rounds nothing.</summary>
    private const double Step = 1.0 / (1 << 22);

    public static HawkesModel Truth { get; } = new([Intensity("a", 0.35, 0.15), Intensity("b", 0.1, 0.3)]);

    /// <summary>No two weights are within 0.15 of each other, so none can pass for another.</summary>
    public static HawkesModel Asymmetric { get; } = new([Intensity("a", 0.15, 0.5), Intensity("b", 0, 0.35)]);

    public int Events => Rows.Count(row => row.Type.Length > 0);

    public static Sample Simulate(decimal length, long seed, HawkesModel? truth = null)
    {
        (EventSeries path, var random) = (Make.Path(truth ?? Truth, length, seed), new RandomStream(seed, 1));
        Row At(double time, int row) =>
            new(
                Math.Floor(time / Step) * Step,
                path.TypeAt(row) ?? "",
                Math.Round(2 * path.GetColumn("x1").NumberAt(row)) / 2,
                random.Next(3) == 0 ? "ask" : "bid"
            );
        return new Sample([.. path.Times.ToArray().Select(At)], length);
    }

    /// <summary>The series with its times multiplied by the unit, and then shifted.</summary>
    /// <param name="unit">The factor.</param>
    /// <param name="shift">What is added to the times themselves, as a program may do.</param>
    /// <param name="origin">What is added to the clock alone, as the readers of files do.</param>
    public EventSeries Series(double unit = 1, decimal shift = 0, decimal origin = 0)
    {
        var plain = EventSeries.Create(
            Rows.Select(row => (unit * row.Time) + (double)shift),
            Rows.Select(row => row.Type),
            [Column.OfNumbers("x1", Rows.Select(row => row.X1)), Column.OfLabels("side", Rows.Select(row => row.Side))]
        );
        var window = new Window(origin + shift, origin + shift + ((decimal)unit * Length));
        return new EventSeries("sample", origin + plain.Origin, [.. plain.Times], [.. plain.Codes], plain.Types, plain.Columns, window);
    }

    private static TypeIntensity Intensity(string type, double fromA, double fromB) =>
        new(
            type,
            new ConstantBaseline(0.6),
            [new("a", fromA, new ExpKernel(8)), new("b", fromB, new ExpKernel(8))],
            new ExpFactor([new("x1", 0.2)])
        );

    /// <summary>A row whose type is empty only changes the columns.</summary>
    internal sealed record Row(double Time, string Type, double X1, string Side);
}
