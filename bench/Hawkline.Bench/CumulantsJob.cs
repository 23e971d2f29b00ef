using Hawkline.Data;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>The CPU time of the integrated cumulants of events in memory on one thread, for bench/beside.py.</summary>
internal sealed class CumulantsJob : IJob
{
    private const int Repeats = 7;

    public string Name => "cumulants";

    public int Run(string[] args)
    {
        if (
            args is not [string path, string end, string half]
            || !TimeText.TryParse(end, out decimal to)
            || !Words.TryNumber(half, out double halfWidth)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench cumulants EVENTS TO HALF-WIDTH");
            return 2;
        }

        IReadOnlyList<EventSeries> episodes = EventReader.Read(path, new ReadOptions { From = 0, To = to }).Episodes;
        (IntegratedCumulants Cumulants, double Seconds) Once()
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            return (IntegratedCumulants.Estimate(episodes, halfWidth, threads: 1), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }

        (IntegratedCumulants cumulants, double seconds) = Enumerable
            .Range(0, Repeats)
            .Select(_ => Once())
            .OrderBy(run => run.Seconds)
            .ElementAt(Repeats / 2);
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("seconds", seconds);
                json.WriteRows("covariance", cumulants.Covariance);
            })
        );
        return 0;
    }
}
