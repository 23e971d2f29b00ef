using System.Diagnostics;
using Hawkline.Data;
using Hawkline.Estimation.Methods;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times exact least squares from events in memory to a model, on one thread, for bench/beside.py.</summary>
internal sealed class SquaresJob : IJob
{
    private const int Repeats = 15;

    public string Name => "squares";

    public int Run(string[] args)
    {
        if (args is not [string spec, string path, string end] || !TimeText.TryParse(end, out decimal to))
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench squares SPEC EVENTS TO");
            return 2;
        }

        IReadOnlyList<EventSeries> episodes = EventReader.Read(path, new ReadOptions { From = 0, To = to }).Episodes;
        var execution = Execution.With(1, CancellationToken.None);
        var parsed = ModelSpec.Parse(spec);
        static double Seconds(Action work)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteList(
                    "seconds",
                    Enumerable
                        .Range(0, Repeats)
                        .Select(_ => Seconds(() => SquaresFit.Run(parsed, episodes, new(), execution, progress: null)))
                );
            })
        );
        return 0;
    }
}
