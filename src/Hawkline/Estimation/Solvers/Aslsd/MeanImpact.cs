using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// One source's mean impact over a fixed sample of its events. The data identifies weight × mean impact far better than either, so a
/// descent moves the impact with that product held fixed.
/// </summary>
internal sealed class MeanImpact
{
    private const int Events = 500;

    private readonly ParameterMap _map;
    private readonly int _part;
    private readonly List<(EventSeries Episode, int[] Rows)> _sample = [];
    private readonly int _count;

    public MeanImpact(ParameterMap map, int part)
    {
        (_map, _part, string source) = (map, part, ((Impact)map.Forms[part]).Source);
        Weights =
        [
            .. Enumerable
                .Range(0, map.Slots.Length)
                .Where(slot => map.ImpactPart(slot) == part && map.Slots[slot].Spec.Weight is null)
                .Select(slot => map.EffectsOn(1 + slot)[0].Coordinate),
        ];
        int stride = 1 + (map.Data.Counts[Array.IndexOf(map.Data.Types, source)] / (Events * map.Data.Episodes.Length));
        foreach (EventSeries episode in map.Data.Episodes.TakeWhile(_ => _count < Events))
        {
            IEnumerable<int> window = Enumerable.Range(episode.FirstRow, episode.EndRow - episode.FirstRow);
            _sample.Add((episode, [.. window.Where(row => episode.TypeAt(row) == source).Where((_, index) => index % stride == 0)]));
            _count += _sample[^1].Rows.Length;
        }
    }

    /// <summary>The coordinates of the weights that the impact multiplies.</summary>
    public int[] Weights { get; }

    /// <summary>The mean at a point, or 1 if the sample has none above zero.</summary>
    public double At(double[] x) => Sum(x, derivatives: null) is > 0 and double sum ? sum / _count : 1;

    /// <summary>Turns the impact's gradient into that with each weight × the mean held, and returns the mean.</summary>
    public double Hold(double[] x, double[] gradient)
    {
        double[] derivatives = new double[_map.Forms[_part].ParameterValues.Count];
        double sum = Sum(x, derivatives),
            along = Weights.Sum(weight => gradient[weight] * x[weight]);
        if (sum <= 0)
        {
            return 1;
        }

        _map.AddGradient(_part, x, Array.ConvertAll(derivatives, derivative => -along * derivative / sum), gradient);
        return sum / _count;
    }

    /// <summary>The impact of each sampled event at a point, and what a step of the coordinates adds to it, to first order.</summary>
    public IEnumerable<(double Value, double Change)> Along(double[] x, double[] step)
    {
        var impact = (Impact)_map.Part(_part, x)!;
        foreach ((EventSeries episode, int[] rows) in _sample)
        {
            double[][] derivatives = [.. impact.ParameterValues.Select(_ => new double[rows.Length])];
            foreach ((int at, double value) in impact.Of(episode, rows, derivatives).Index())
            {
                yield return (value, _map.EffectsOn(_part).Sum(each => step[each.Coordinate] * derivatives[each.Effect.Parameter][at]));
            }
        }
    }

    private double Sum(double[] x, double[]? derivatives)
    {
        (var impact, double sum) = ((Impact)_map.Part(_part, x)!, 0);
        foreach ((EventSeries episode, int[] rows) in _sample)
        {
            double[][]? each = derivatives is null ? null : Array.ConvertAll(derivatives, _ => new double[rows.Length]);
            sum += impact.Of(episode, rows, each).Sum();
            for (int parameter = 0; parameter < derivatives?.Length; parameter++)
            {
                derivatives[parameter] += each![parameter].Sum();
            }
        }

        return sum;
    }
}
