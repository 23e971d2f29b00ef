using System.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times the steps of ASLSD on a simulated path, for bench/machine.py.</summary>
internal sealed class StepJob : IJob
{
    private const int Steps = 500,
        Repeats = 5;

    public string Name => "steps";

    public int Run(string[] args)
    {
        if (args is not [string path, string end] || !TimeText.TryParse(end, out decimal to))
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench steps MODEL TO");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(path);
        EventSeries events = Simulator.Simulate(model, new SimulationOptions { To = to });
        ParameterMap map = new(new FitData(ModelSpec.Of(model), [events]), 0);
        EventIndex index = EventIndex.Of(map.Data);
        double Seconds(int seed)
        {
            var descent = new Descent(
                map,
                index,
                new StochasticOptions
                {
                    Steps = Steps,
                    Tolerance = 0,
                    Seed = seed,
                }
            );
            long start = Stopwatch.GetTimestamp();
            descent.Run(model, scan: null, _ => { }, CancellationToken.None);
            return Stopwatch.GetElapsedTime(start).TotalSeconds / Steps;
        }

        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("events", events.Rows);
                json.WriteNumber("stepSeconds", Enumerable.Range(0, Repeats).Min(Seconds));
            })
        );
        return 0;
    }
}
