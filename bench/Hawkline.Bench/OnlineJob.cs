using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Hawkline.Data;
using Hawkline.Data.Online;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Online;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times each update of the online filters on its own, reading the intensities included, for bench/online.py.</summary>
internal sealed class OnlineJob : IJob
{
    private const int Passes = 9;

    private static readonly BookAction[] Actions =
    [
        BookAction.Add,
        BookAction.Cancel,
        BookAction.Cancel,
        BookAction.Execute,
        BookAction.ExecuteHidden,
    ];

    public string Name => "online";

    public int Run(string[] args)
    {
        if (args is not [string modelPath, string messageFile, string bookFile])
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench online MODEL MESSAGES ORDERBOOK");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        BookMessage[][] updates =
        [
            .. File.ReadLines(messageFile)
                .Zip(File.ReadLines(bookFile), Parse)
                .GroupBy(message => message.Time)
                .Select(tied => tied.ToArray()),
        ];
        EventSeries series = EventReader.Read(messageFile, new ReadOptions { Settings = model.Data }).Episodes[0];
        Console.Write(
            JsonWriting.Document(json =>
            {
                Measure(json, "timer", series.Rows, () => _ => { });
                Measure(json, "event", series.Rows, () => Events(model, series));
                Measure(json, "book", updates.Length, () => Books(model, updates));
                json.WriteNumber("exp", Enumerable.Range(0, 2001).Select(_ => TimeExp()).Order().ElementAt(1000));
            })
        );
        return 0;
    }

    private static Action<int> Events(HawkesModel model, EventSeries series)
    {
        (EventFilter filter, double[] intensities) = (new(model), new double[model.Types.Count]);
        (string[] columns, int[] rows, double[] times) = ([.. filter.Columns], [.. Enumerable.Range(0, series.Rows)], [.. series.Times]);
        double[][] values = Array.ConvertAll(columns, name => Array.ConvertAll(rows, series.GetColumn(name).NumberAt));
        string?[] types = Array.ConvertAll(rows, series.TypeAt);
        return row =>
        {
            for (int column = 0; column < columns.Length; column++)
            {
                filter.Set(columns[column], values[column][row]);
            }

            filter.Add(times[row], types[row]);
            filter.GetIntensities(intensities);
        };
    }

    private static Action<int> Books(HawkesModel model, BookMessage[][] updates)
    {
        var filter = new BookFilter(model, new BookFeed { UnitsPerCurrency = 10_000, Tick = 0.01m });
        double[] intensities = new double[model.Types.Count];
        return update =>
        {
            foreach (ref BookMessage message in updates[update].AsSpan())
            {
                filter.Add(message);
            }

            filter.EndUpdate();
            filter.GetIntensities(intensities);
        };
    }

    private static BookMessage Parse(string message, string book)
    {
        static decimal[] Numbers(string line, int count) =>
            [.. line.Split(',').Take(count).Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture))];
        (decimal[] cells, decimal[] top) = (Numbers(message, 6), Numbers(book, 4));
        var quotes = new Quotes((long)top[2], (long)top[0], (double)top[3], (double)top[1]);
        return new((long)(cells[0] * 1e9m), Actions[(int)cells[1] - 1], cells[5] > 0, (long)cells[4], (double)cells[3], quotes);
    }

    /// <summary>Nanoseconds for each update, the timer's own cost included, in the pass with the middle median.</summary>
    private static void Measure(Utf8JsonWriter json, string name, int count, Func<Action<int>> start)
    {
        // The runtime optimises what it has seen run for a while.
        for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began).TotalSeconds < 0.7;)
        {
            Pass(count, start());
        }

        (long[] Ticks, long Bytes)[] passes = [.. Enumerable.Range(0, Passes).Select(_ => Pass(count, start()))];
        long[] ticks = passes.Select(pass => pass.Ticks).OrderBy(each => each[count / 2]).ElementAt(Passes / 2);
        json.WriteObject(name, () =>
        {
            json.WriteNumber("updates", count);
            json.WriteNumber("median", ticks[count / 2] * 1e9 / Stopwatch.Frequency);
            json.WriteNumber("p99", ticks[(int)(0.99 * count)] * 1e9 / Stopwatch.Frequency);
            json.WriteNumber("allocatedBytes", passes.Max(pass => pass.Bytes));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long[] Ticks, long Bytes) Pass(int count, Action<int> update)
    {
        long[] ticks = new long[count];

        // A background collection during the pass would count the unused part of this thread's buffer, up to 8 kB, as allocated.
        GC.Collect();
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        for (int at = 0; at < count; at++)
        {
            long before = Stopwatch.GetTimestamp();
            update(at);
            ticks[at] = Stopwatch.GetTimestamp() - before;
        }

        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        Array.Sort(ticks);
        return (ticks, bytes);
    }

    /// <summary>Nanoseconds for one of many independent calls, which is the least that a call can cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TimeExp()
    {
        const int Calls = 5000;
        (long before, double sum) = (Stopwatch.GetTimestamp(), 0);
        for (int call = 0; call < Calls; call++)
        {
            sum += Math.Exp(-1e-3 * call);
        }

        return sum > 0 ? (Stopwatch.GetTimestamp() - before) * 1e9 / Stopwatch.Frequency / Calls : double.NaN;
    }
}
