using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Data.Demo;

/// <summary>
/// A simulated trading day as a LOBSTER pair. A Hawkes model draws buying and selling pressure, each event becomes an
/// order that moves a book, and the book moves the model's factor. The scheme <c>pressure</c> gives the events back.
/// </summary>
public static class DemoDay
{
    private const long Open = 34_200,
        Close = 57_600,
        Second = 1_000_000_000;

    /// <summary>The model that the day is drawn from. The spread is mostly one tick, so its median is one tick, and S1 is S2.</summary>
    public static HawkesModel Truth { get; } =
        new([Pressure("buy", "sell", 0.45), Pressure("sell", "buy", -0.45)])
        {
            Data = new DataSettings { Scheme = Scheme.DefaultName, Encodings = [new ThresholdEncoding("spread_s1", "spread", 1)] },
        };

    /// <summary>Writes the day's two files in a folder, which is made if need be, and gives the path of the messages.</summary>
    public static string Save(string folder, long seed = 1, CancellationToken cancellationToken = default)
    {
        Directory.CreateDirectory(folder);
        return Write(folder, seed, cancellationToken).Messages;
    }

    internal static LobsterPair Write(string folder, long seed, CancellationToken cancellation)
    {
        LobsterPair pair = LobsterWriter.PairIn(folder, new DateOnly(2026, 1, 2), new Window(Open, Close), levels: 1);
        LobsterWriter.Write(
            pair, tick: 0.01m, levels: 1, writer => Run(new DemoBook(new RandomStream(seed, 1), writer), seed, cancellation)
        );
        return pair;
    }

    private static void Run(DemoBook book, long seed, CancellationToken cancellation)
    {
        var random = new RandomStream(seed);
        var thinning = Thinning.Create(Truth, random, Open, Execution.Widest);
        long time = Open * Second;
        book.Open(time);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int index, TypeIntensity intensity) in Truth.Intensities.Index())
            {
                double factor = intensity.Factor!.At(
                    _ => "",
                    column =>
                        column == "imbalance" ? book.Imbalance
                        : book.Spread > 1 ? 1
                        : -1
                );
                thinning.SetBook(index, ((ConstantBaseline)intensity.Baseline).Rate, factor);
            }

            if (thinning.Next(Close - 1e-6) is not (>= 0 and int type))
            {
                break;
            }

            thinning.Excite(type, 0);
            book.Push(time = Math.Max(time + 1, (long)(thinning.Time * Second)), up: type == 0);
        }
    }

    private static TypeIntensity Pressure(string type, string other, double imbalance) =>
        new(
            type,
            new ConstantBaseline(0.45),
            [
                new(type, 0.24, new ExpKernel(4000)),
                new(type, 0.12, new ExpKernel(60)),
                new(type, 0.14, new ExpKernel(0.8)),
                new(other, 0.06, new ExpKernel(2000)),
                new(other, 0.05, new ExpKernel(30)),
                new(other, 0.07, new ExpKernel(0.5)),
            ],
            new ExpFactor([new("imbalance", imbalance), new("spread_s1", 0.15)])
        );
}
