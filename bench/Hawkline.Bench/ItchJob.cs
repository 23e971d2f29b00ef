using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using Hawkline.Data;
using Hawkline.Numerics;
using Hawkline.Tests.Data;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>
/// Times the reading of the busiest stock of a made-up, gzipped ITCH day beside its decompression alone, in processor seconds. A first
/// run makes the file if it is missing, and ends there, so that the peak memory of a later one is the reader's.
/// </summary>
internal sealed class ItchJob : IJob
{
    private const int Stocks = 8000;

    public string Name => "itch";

    public int Run(string[] args)
    {
        if (
            args is not [string path, string size, string count]
            || !Words.TryNumber(size, out double messages)
            || !int.TryParse(count, CultureInfo.InvariantCulture, out int repeats)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench itch FILE MESSAGES REPEATS");
            return 2;
        }

        if (!File.Exists(path))
        {
            TextFiles.WriteBytes(path, file => WriteDay(file, (long)messages));
            Console.Error.WriteLine($"Wrote {path}. Run this again to time it.");
            return 0;
        }

        // The two take turns, so that a change in the machine's load falls on both.
        (double unpack, double read, long bytes, RowCounts? rows) = (double.PositiveInfinity, double.PositiveInfinity, 0, null);
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            unpack = Math.Min(unpack, Seconds(() => bytes = Unpack(path)));
            read = Math.Min(read, Seconds(() => rows = EventReader.Read(path, new ReadOptions { Symbol = Symbol(0) }).Rows));
        }

        using var process = Process.GetCurrentProcess();
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("messages", rows?.Read ?? 0);
                json.WriteNumber("messagesOfStock", rows?.Read - rows?.Skipped.GetValueOrDefault("otherSymbol") ?? 0);
                json.WriteNumber("packedBytes", new FileInfo(path).Length);
                json.WriteNumber("bytes", bytes);
                json.WriteNumber("decompressionSeconds", unpack);
                json.WriteNumber("hawklineSeconds", read);
                json.WriteNumber("ratio", read / unpack);
                json.WriteNumber("peakMegabytes", process.PeakWorkingSet64 / 1e6);
            })
        );
        return 0;
    }

    private static string Symbol(int rank) => "S" + Words.Exact(rank);

    private static double Seconds(Action work)
    {
        GC.Collect();
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static long Unpack(string path)
    {
        using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        (byte[] block, long bytes) = (new byte[1 << 18], 0);
        while (stream.Read(block) is > 0 and int length)
        {
            bytes += length;
        }

        return bytes;
    }

    /// <summary>The stock of rank k has messages in proportion to 1 / (k + 15), which gives the busiest about 1% of them.</summary>
    private static void WriteDay(Stream file, long messages)
    {
        using var stream = new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16);
        (ItchWriter itch, RandomStream random, double total) = (new ItchWriter(stream).At(10_800).Event('O'), new(1), 0);
        var stocks = new (string Symbol, List<(long Id, bool OnBid)> Orders)[Stocks];
        double[] sums = new double[Stocks];
        for (int rank = 0; rank < Stocks; rank++)
        {
            (stocks[rank], sums[rank]) = ((Symbol(rank), []), total += 1.0 / (rank + 15));
            itch.Directory(rank + 1, Symbol(rank)).State('T');
        }

        itch.At(34_200).Event('Q');
        for (double gap = 23_000e9 / messages; itch.Messages < messages - 2;)
        {
            int rank = Math.Min(Stocks - 1, Math.Abs(Array.BinarySearch(sums, total * random.NextDouble()) + 1));
            (itch.Time, itch.Stock) = (itch.Time + (long)(gap * random.NextExponential()), (rank + 1, stocks[rank].Symbol));
            WriteMessage(itch, stocks[rank].Orders, 100L * (1000 + (rank * 37 % 20_000)), random);
        }

        itch.At(Math.Max(57_600, itch.Time / 1e9m)).Event('M').Event('C');
    }

    /// <summary>Mostly adds and deletions, with some replacements, executions and hidden trades. A book keeps under 400 orders.</summary>
    private static void WriteMessage(ItchWriter itch, List<(long Id, bool OnBid)> orders, long mid, RandomStream random)
    {
        (int kind, int at, long id, long shares) = (random.Next(100), random.Next(orders.Count), itch.Messages, 100 * (1 + random.Next(3)));
        long Price(bool onBid) => mid + ((onBid ? -100 : 100) * (1 + (long)(5 * random.NextExponential())));
        if (kind == 0)
        {
            itch.Hidden(shares, mid);
        }
        else if (kind < 9 && orders.Count > 0)
        {
            itch.Replace(orders[at].Id, id, shares, Price(orders[at].OnBid));
            orders[at] = (id, orders[at].OnBid);
        }
        else if (random.Next(400) >= orders.Count)
        {
            orders.Add((id, kind % 2 == 0));
            itch.Add(id, kind % 2 == 0, shares, Price(kind % 2 == 0));
        }
        else
        {
            _ = kind < 15 ? itch.Execute(orders[at].Id, 300) : itch.Delete(orders[at].Id);
            orders[at] = orders[^1];
            orders.RemoveAt(orders.Count - 1);
        }
    }
}
