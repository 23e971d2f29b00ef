using System.Diagnostics;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Predicting;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>Times the prediction at each event on its own, from the update to the finished row, for bench/predict.py.</summary>
internal sealed class PredictJob : IJob
{
    private const int Moments = 3000,
        WarmUp = 1000;

    public string Name => "predict";

    public int Run(string[] args)
    {
        if (args is not [string modelPath, string input])
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench predict MODEL INPUT");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        EventSeries episode = EventReader.Read(input, new ReadOptions { Settings = model.Data }).Episodes[0];
        var record = new EpisodeRecord(model, episode, needsMoves: false);
        (var options, var execution) = (new PredictionOptions { Horizons = [1] }, Numerics.Execution.With(1, CancellationToken.None));
        MomentSource source = model.Book is null
            ? new FilterMoments(model, record.Series, options, execution)
            : new MarketMoments(model, episode, options, execution);
        double Microseconds(Moment moment)
        {
            long before = Stopwatch.GetTimestamp();
            source.Take(0, moment);
            source.Predict(0, 0);
            return (Stopwatch.GetTimestamp() - before) * 1e6 / Stopwatch.Frequency;
        }

        IEnumerable<Moment> moments = record.Moments(every: null, times: null, model.Fit?.Window.To, to: null).Take(WarmUp + Moments);
        double[] times = [.. moments.Select(Microseconds).ToArray().Skip(WarmUp).Order()];
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("moments", times.Length);
                json.WriteNumber("median", times[times.Length / 2]);
                json.WriteNumber("p99", times[(int)(0.99 * times.Length)]);
            })
        );
        return 0;
    }
}
