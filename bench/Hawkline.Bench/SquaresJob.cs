using System.Diagnostics;
using Hawkline.Data;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times exact least squares from events in memory to a model, on one thread, for bench/least_squares.py.</summary>
internal sealed class SquaresJob : IJob
{
    private const int Repeats = 7;

    public string Name => "squares";

    public int Run(string[] args)
    {
        if (args is not [string spec, string path, string end] || !TimeText.TryParse(end, out decimal to))
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench squares SPEC EVENTS TO");
            return 2;
        }

        IReadOnlyList<EventSeries> episodes = EventReader.Read(path, new ReadOptions { From = 0, To = to }).Episodes;
        var machine = Machine.With(1, CancellationToken.None);
        Console.Write(JsonWriting.Document(json => json.WriteObjects("runs", Enumerable.Range(0, Repeats), _ =>
                {
                    long start = Stopwatch.GetTimestamp();
                    (HawkesModel model, FitFacts facts) = LeastSquares.Estimate(ModelSpec.Parse(spec), episodes, new FitOptions(), machine);
                    json.WriteNumber("seconds", Stopwatch.GetElapsedTime(start).TotalSeconds);
                    FitOutcome.Finish(model, episodes, facts, machine);
                    json.WriteNumber("scoredSeconds", Stopwatch.GetElapsedTime(start).TotalSeconds);
                })));
        return 0;
    }
}
