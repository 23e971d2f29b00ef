using Hawkline.Data;
using Hawkline.Estimation.Methods;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.Exponential;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>The CPU time from events in memory to a first likelihood and gradient, on one thread, for bench/beside.py.</summary>
internal sealed class FirstGradientJob : IJob
{
    public string Name => "first-gradient";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string spec, string path, string end, string count]
            || !TimeText.TryParse(end, out decimal to)
            || !Words.TryNumber(count, out double repeats)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench first-gradient MODEL SPEC EVENTS TO REPEATS");
            return 2;
        }

        (HawkesModel model, ModelSpec parsed) = (HawkesModel.Load(modelPath), ModelSpec.Parse(spec));
        IReadOnlyList<EventSeries> episodes = EventReader.Read(path, new ReadOptions { From = 0, To = to }).Episodes;
        var execution = Execution.With(1, CancellationToken.None);
        double value = 0;
        double Seconds(int _)
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            var data = new FitData(parsed, episodes);
            var common = new CommonLikelihoods([.. data.Types.Select((_, type) => new ParameterMap(data, type))], execution);
            (ExponentialProblem Problem, Evaluation Point)[] points =
            [
                .. common.Problems.Select(each => (each, new Evaluation(each.Size))),
            ];
            Array.ForEach(points, each => ExponentialFit.StartFrom(each.Problem, model).CopyTo(each.Point.X, 0));
            common.Evaluate(points, Derivatives.First);
            value = points.Sum(each => each.Point.Value);
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        }

        double[] seconds = [.. Enumerable.Range(0, (int)repeats).Select(Seconds)];
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteList("seconds", seconds);
                json.WriteNumber("logLikelihood", value);
            })
        );
        return 0;
    }
}
