using System.Globalization;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>The CPU time of simulating one path into memory, for bench/beside.py.</summary>
internal sealed class SimulateJob : IJob
{
    public string Name => "simulate";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string end, string count]
            || !TimeText.TryParse(end, out decimal to)
            || !int.TryParse(count, CultureInfo.InvariantCulture, out int repeats)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench simulate MODEL TO REPEATS");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        List<(int Events, double Seconds)> runs = [];
        for (int seed = 1; seed <= repeats; seed++)
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            int events = Simulator.Simulate(model, new SimulationOptions { To = to, Seed = seed }).Rows;
            runs.Add((events, (Environment.CpuUsage.TotalTime - before).TotalSeconds));
        }

        Console.Write(JsonWriting.Document(json => json.WriteObjects("runs", runs, run =>
                {
                    json.WriteNumber("events", run.Events);
                    json.WriteNumber("seconds", run.Seconds);
                })));
        return 0;
    }
}
