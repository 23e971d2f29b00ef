using System.Diagnostics;
using Hawkline.Data;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Intensity.Exponential;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times the likelihood's hot loop on one thread, and its exponentials alone, for bench/beside.py and bench/machine.py.</summary>
internal sealed class GradientJob : IJob
{
    public string Name => "gradient";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string eventsPath, string start, string end, string length]
            || !TimeText.TryParse(start, out decimal from)
            || !TimeText.TryParse(end, out decimal to)
            || !Words.TryNumber(length, out double seconds)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench gradient MODEL EVENTS FROM TO SECONDS");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        var data = new FitData(ModelSpec.Of(model), EventReader.Read(eventsPath, new ReadOptions { From = from, To = to }).Episodes);
        Console.Write(
            JsonWriting.Document(json =>
                json.WriteObjects("widths", Enum.GetValues<VectorWidth>().Where(width => width <= Execution.Widest).Reverse(), width =>
                {
                    var execution = new Execution(1, width, CancellationToken.None);
                    ExponentialLikelihood[] parts =
                    [
                        .. data.Types.Select((_, type) => new ExponentialLikelihood(new(data, type), data.TimelineOf(type), execution)),
                    ];
                    double[][] parameters = Array.ConvertAll(parts, part => part.Dense.Expand(SavedStart.Of(part.Map, model)));
                    json.WriteNumber("bits", (int)width);
                    json.WriteNumber("gradientSeconds", Shortest(Derivatives.First));
                    json.WriteNumber("hessianSeconds", Shortest(Derivatives.Second));
                    json.WriteNumber("logLikelihood", parts.Sum(part => part.Point.Value));
                    json.WriteNumber("exponentialSeconds", parts.Sum(ExponentialsOf) * Exponentials.SecondsEach(width));

                    double Shortest(Derivatives derivatives)
                    {
                        List<double> times = [];
                        while (times.Sum() < seconds)
                        {
                            long before = Stopwatch.GetTimestamp();
                            for (int type = 0; type < parts.Length; type++)
                            {
                                parts[type].Loop.Evaluate(parameters[type], derivatives, parts[type].Point);
                            }

                            times.Add(Stopwatch.GetElapsedTime(before).TotalSeconds);
                        }

                        return times.Min();
                    }
                })
            )
        );
        return 0;
    }

    /// <summary>Each term takes one for each step, and one for each of its source events.</summary>
    private static double ExponentialsOf(ExponentialLikelihood part) =>
        part.Groups.Sum(group => (double)part.Loop.Timeline.Steps + part.Loop.Timeline.SourceEvents(group));
}
