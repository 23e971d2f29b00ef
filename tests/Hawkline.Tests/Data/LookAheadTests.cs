using System.Globalization;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>From raw files to the intensity: nothing at or after a time t, in either instrument, changes the intensity at t.</summary>
public sealed class LookAheadTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("book-2")]
    [InlineData("book-linear-1")]
    public void TheFutureDoesNotChangeTheIntensity(string spec)
    {
        (string[] own, string[] other) = (DeepBook.Rows(1), DeepBook.Rows(2));
        EventSeries original = Read(own, other);
        HawkesModel model = Make.Fit(spec, original);
        Assert.Equal(15, model.Columns.Count());
        (var random, int changed) = (new RandomStream(3), 0);
        const int Trials = 40;
        for (int trial = 0; trial < Trials; trial++)
        {
            // The time of an update of either instrument, or one between updates.
            string[] rows = trial % 2 == 0 ? own : other;
            double time = TimeOf(rows[20 + random.Next(rows.Length - 100)]) + (trial % 3 == 0 ? 0.0004 : 0);
            string[] Future(int seed) =>
                trial % 5 == 0 && seed == 2 ? [.. other.Where(row => TimeOf(row) < time)] : DeepBook.Rows(seed, time - 1e-6, trial);
            EventSeries altered = Read(Future(1), Future(2));
            (double[][] before, double[][] after) = (At(model, original, time), At(model, altered, time));
            Assert.Equal(before.Select(type => type[0]), after.Select(type => type[0]), (a, b) => Math.Abs(a - b) <= 1e-12 * a);
            changed += before[0][1] == after[0][1] ? 0 : 1;
        }

        Assert.True(changed > 0.8 * Trials, "The altered future should change the intensity a second later.");
    }

    public void Dispose() => _scratch.Dispose();

    private static double TimeOf(string row) => double.Parse(row.AsSpan(0, row.IndexOf(',')), CultureInfo.InvariantCulture);

    /// <summary>Each type's intensity at the time, and a second later.</summary>
    private static double[][] At(HawkesModel model, EventSeries series, double time)
    {
        var tracer = new PathTracer(model, model.Prepare([series]), states: null);
        return [.. model.Types.Select((_, type) => tracer.At(type, 0, [time, time + 1], Check.Token))];
    }

    private EventSeries Read(string[] own, string[] other)
    {
        var options = new ReadOptions
        {
            Settings = new() { Scheme = "trades" },
            With = [$"B={DeepBook.Write(_scratch, "B", other)}"],
        };
        return EventReader.Read(DeepBook.Write(_scratch, "A", own), options, progress: null, Check.Token).Episodes[0];
    }
}
