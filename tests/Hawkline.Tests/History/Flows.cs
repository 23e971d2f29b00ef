using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Numerics;

namespace Hawkline.Tests.History;

/// <summary>Simulated order flow that no linear Hawkes process describes.</summary>
internal static class Flows
{
    private static readonly string[] Kinds = ["Ta", "Tb", "Lb", "La"];

    /// <summary>
    /// Trades and limit orders of two sides. After a trade its own side is silent for 50 ms, while the other runs at five times its rate.
    /// The imbalance tilts the two sides, and the other columns do nothing.
    /// </summary>
    public static EventSeries Book(int rows, long seed)
    {
        var random = new RandomStream(seed);
        (List<double> times, List<int> kinds, List<double> imbalances) = ([0], [2], [0]);
        for (double time = 0; times.Count < rows;)
        {
            time += random.NextExponential() / 60;
            int kind = random.Next(4);
            bool soon = kinds[^1] < 2 && time - times[^1] < 0.05;
            double rate =
                Math.Exp((kind % 2 == 0 ? 1 : -1) * imbalances[^1])
                * (
                    !soon ? 1
                    : kind % 2 == kinds[^1] ? 0
                    : 5
                );
            if (15 * random.NextDouble() < rate)
            {
                times.Add(time);
                kinds.Add(kind);
                imbalances.Add((2 * random.NextDouble()) - 1);
            }
        }

        Column Sizes(string name) => Column.OfNumbers(name, times.Select(_ => 100.0 * (1 + random.Next(9))));
        return EventSeries.Create(
            times,
            kinds.Select(kind => kind % 2 == 0 ? "buy" : "sell"),
            [
                Column.OfLabels("kind", kinds.Select(kind => Kinds[kind])),
                Column.OfNumbers("imbalance", imbalances),
                Sizes("bid_size"),
                Sizes("ask_size"),
            ]
        );
    }
}
