using System.Globalization;
using Hawkline.Numerics;

namespace Hawkline.Tests.Support;

/// <summary>A simulated LOBSTER minute of three levels, as rows of the form "message | book".</summary>
internal static class DeepBook
{
    /// <summary>Rows before <paramref name="forkAt"/> seconds depend only on the seed, and the others on the fork too.</summary>
    public static string[] Rows(long seed, double forkAt = double.PositiveInfinity, int fork = 0)
    {
        var random = new RandomStream(seed);
        (long bid, long ask, int[] sizes) = (100_000, 100_300, [100, 100, 100, 100, 100, 100]);
        List<string> rows = [];
        for (double time = 34_200; time < 34_260; time += 0.001 * random.Next(100))
        {
            if (time >= forkAt)
            {
                (random, forkAt) = (new RandomStream(seed, 1 + fork), double.PositiveInfinity);
            }

            (int queue, int size) = (random.Next(3) == 0 ? random.Next(6) : random.Next(2), 1 + random.Next(60));
            int kind =
                sizes[queue] <= size || random.Next(2) == 0 ? 1
                : queue < 2 && random.Next(2) == 0 ? 4
                : 2;
            sizes[queue] += kind == 1 ? size : -size;
            ask = random.Next(10) == 0 ? bid + (100 * (1 + random.Next(4))) : ask;
            long Price(int at) => at % 2 == 0 ? ask + (50 * at) : bid - (50 * (at - 1));
            string book = string.Join(',', sizes.Select((each, at) => string.Create(CultureInfo.InvariantCulture, $"{Price(at)},{each}")));
            rows.Add(
                string.Create(CultureInfo.InvariantCulture, $"{time:F3},{kind},1,{size},{Price(queue)},{(2 * (queue % 2)) - 1}|{book}")
            );
        }

        return [.. rows];
    }

    /// <summary>Writes a pair, and returns its message file.</summary>
    public static string Write(
        Scratch scratch,
        string ticker,
        string[] rows,
        string date = "2020-01-02",
        string hours = "34200000_34260000"
    )
    {
        scratch.Write($"{ticker}_{date}_{hours}_orderbook_3.csv", string.Concat(rows.Select(row => row.Split('|')[1].Trim() + "\n")));
        return scratch.Write($"{ticker}_{date}_{hours}_message_3.csv", string.Concat(rows.Select(row => row.Split('|')[0].Trim() + "\n")));
    }
}
