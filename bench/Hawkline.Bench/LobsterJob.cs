using System.Diagnostics;
using Hawkline.Data;
using Hawkline.Text;
using nietras.SeparatedValues;

namespace Hawkline.Bench;

/// <summary>Times the reading and classifying of a LOBSTER pair beside Sep's bare parse of its numbers, for bench/reading.py.</summary>
internal sealed class LobsterJob : IJob
{
    public string Name => "lobster";

    public int Run(string[] args)
    {
        if (args is not [string messages, string book, string count] || !Words.TryNumber(count, out double repeats))
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench lobster MESSAGES ORDERBOOK REPEATS");
            return 2;
        }

        // The two take turns, so that a change in the machine's load falls on both.
        (double sep, double hawkline, double sum, long rows) = (double.PositiveInfinity, double.PositiveInfinity, 0, 0);
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            sep = Math.Min(sep, Seconds(() => sum = Parse(messages, timeColumns: 1) + Parse(book, timeColumns: 0)));
            hawkline = Math.Min(hawkline, Seconds(() => rows = EventReader.Read(messages).Rows.Read));
        }

        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("rows", rows);
                json.WriteNumber("sepSeconds", sep);
                json.WriteNumber("hawklineSeconds", hawkline);
                json.WriteNumber("sum", sum);
            })
        );
        return 0;
    }

    private static double Seconds(Action work)
    {
        GC.Collect();
        long before = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(before).TotalSeconds;
    }

    /// <summary>Parses every cell, a time as a double and the others as whole numbers, and keeps only their sum.</summary>
    private static double Parse(string path, int timeColumns)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { HasHeader = false }).FromFile(path);
        double sum = 0;
        foreach (SepReader.Row row in reader)
        {
            for (int column = 0; column < row.ColCount; column++)
            {
                sum += column < timeColumns ? row[column].Parse<double>() : row[column].Parse<long>();
            }
        }

        return sum;
    }
}
