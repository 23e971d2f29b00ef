using System.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary><c>em MODEL LENGTH SAMPLES SPEC</c>: fits each path by EM and by Newton's method, each from no starting values.</summary>
internal sealed class EmJob : IJob
{
    public string Name => "em";

    public int Run(string[] args)
    {
        ModelSpec spec = ModelSpec.Parse(args[3]);
        (FitSummary Em, double Seconds, FitSummary Direct)[] fits = new StudyPaths(args).Measure(
            (path, machine) =>
            {
                long start = Stopwatch.GetTimestamp();
                FitSummary em = MaximumLikelihood.Run(spec, [path], new FitOptions { Em = true }, machine).Model.Fit!;
                double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
                return (em, seconds, MaximumLikelihood.Run(spec, [path], new FitOptions(), machine).Model.Fit!);
            }
        );
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("events", fits.Average(fit => fit.Em.Events));
                json.WriteNumber("converged", fits.Count(fit => fit.Em.Converged));
                json.WriteList("seconds", fits.Select(fit => fit.Seconds));
                json.WriteList("gaps", fits.Select(fit => fit.Em.LogLikelihood - fit.Direct.LogLikelihood));
            })
        );
        return 0;
    }
}
