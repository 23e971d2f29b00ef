using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;

namespace Hawkline.Bench;

/// <summary>The seeded simulations that a statistical job runs over. Its arguments start with MODEL LENGTH SAMPLES.</summary>
internal sealed class StudyPaths(string[] args)
{
    public HawkesModel Truth { get; } = HawkesModel.Load(args[0]);

    public int Length { get; } = int.Parse(args[1], provider: null);

    public int Count { get; } = int.Parse(args[2], provider: null);

    /// <summary>Measures each path on a thread of its own. A factor's columns are redrawn uniformly on [−1, 1] at rate 1.</summary>
    public T[] Measure<T>(Func<EventSeries, Machine, T> measure)
    {
        var results = new T[Count];
        Machine machine = Machine.With(threads: null, CancellationToken.None);
        machine.For(Count, (sample, _) =>
        {
            var options = new SimulationOptions
            {
                To = Length,
                Seed = sample + 1,
                Covariates = Covariates(new RandomStream(sample + 1, 7)),
            };
            results[sample] = measure(Simulator.Simulate(Truth, options), machine with { Threads = 1 });
        });
        return results;
    }

    private EventSeries? Covariates(RandomStream random)
    {
        List<double> times = [];
        for (double time = 0; time < Length; time += random.NextExponential())
        {
            times.Add(time);
        }

        IEnumerable<Column>? columns = Truth
            .Intensities[0]
            .Factor?.Columns.Select(name => Column.OfNumbers(name, times.Select(_ => (2 * random.NextDouble()) - 1)));
        return columns is null ? null : EventSeries.Create(times, times.Select(_ => ""), columns);
    }
}
