using Hawkline.Estimation.Free;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Estimation.Aslsd;

/// <summary>
/// One source's mean impact over a fixed sample of its events. The data tells weight × mean impact far better than either, so a
/// descent moves the impact with that product held.
/// </summary>
internal sealed class MeanImpact
{
    private const int Events = 500;

    private readonly FreeIntensity _free;
    private readonly int _part;
    private readonly List<(EventSeries Episode, int[] Rows)> _sample = [];
    private readonly int _count;

    public MeanImpact(FreeIntensity free, int part)
    {
        (_free, _part, string source) = (free, part, ((Impact)free.Forms[part]).Source);
        Weights =
        [
            .. Enumerable
                .Range(0, free.Slots.Length)
                .Where(slot => free.ImpactPart(slot) == part && free.Slots[slot].Spec.Weight is null)
                .Select(slot => free.EffectsOn(1 + slot)[0].Coordinate),
        ];
        int stride = 1 + (free.Data.Counts[Array.IndexOf(free.Data.Types, source)] / (Events * free.Data.Episodes.Length));
        foreach (EventSeries episode in free.Data.Episodes.TakeWhile(_ => _count < Events))
        {
            IEnumerable<int> window = Enumerable.Range(episode.FirstRow, episode.EndRow - episode.FirstRow);
            _sample.Add((episode, [.. window.Where(row => episode.TypeAt(row) == source).Where((_, index) => index % stride == 0)]));
            _count += _sample[^1].Rows.Length;
        }
    }

    /// <summary>The coordinates of the weights that the impact multiplies.</summary>
    public int[] Weights { get; }

    /// <summary>The mean at a point, or 1 if the sample has none above zero.</summary>
    public double At(double[] x) => Sum(x, slopes: null) is > 0 and double sum ? sum / _count : 1;

    /// <summary>Turns the impact's gradient into that with each weight × the mean held, and returns the mean.</summary>
    public double Hold(double[] x, double[] gradient)
    {
        double[] slopes = new double[_free.Forms[_part].ParameterValues.Count];
        double sum = Sum(x, slopes),
            along = Weights.Sum(weight => gradient[weight] * x[weight]);
        if (sum <= 0)
        {
            return 1;
        }

        _free.Pull(_part, x, Array.ConvertAll(slopes, slope => -along * slope / sum), gradient);
        return sum / _count;
    }

    /// <summary>The impact of each sampled event at a point, and what a step of the coordinates adds to it, to first order.</summary>
    public IEnumerable<(double Value, double Change)> Along(double[] x, double[] step)
    {
        var impact = (Impact)_free.Part(_part, x)!;
        foreach ((EventSeries episode, int[] rows) in _sample)
        {
            double[][] slopes = [.. impact.ParameterValues.Select(_ => new double[rows.Length])];
            foreach ((int at, double value) in impact.Of(episode, rows, slopes).Index())
            {
                yield return (value, _free.EffectsOn(_part).Sum(each => step[each.Coordinate] * slopes[each.Effect.Parameter][at]));
            }
        }
    }

    private double Sum(double[] x, double[]? slopes)
    {
        (var impact, double sum) = ((Impact)_free.Part(_part, x)!, 0);
        foreach ((EventSeries episode, int[] rows) in _sample)
        {
            double[][]? each = slopes is null ? null : Array.ConvertAll(slopes, _ => new double[rows.Length]);
            sum += impact.Of(episode, rows, each).Sum();
            for (int parameter = 0; parameter < slopes?.Length; parameter++)
            {
                slopes[parameter] += each![parameter].Sum();
            }
        }

        return sum;
    }
}
