using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Models.Overlaps;

/// <summary>
/// Random lags from a density, each with the gradient of its log-density. A quantile is dear, so a pool is drawn with one lag in each
/// of many equal shares of the mass, and handed out in turn. Where a density falls to zero at an end that moves, that gradient has no
/// finite variance, so a density with breaks has its ends drawn more often, at a lower weight.
/// </summary>
internal sealed class KernelDraws
{
    private const int Count = 64;

    private readonly double[] _lags = new double[Count],
        _weights = new double[Count],
        _scores;
    private readonly int _width;
    private int _at;

    public KernelDraws(Kernel shape, RandomStream random)
    {
        (_width, _at) = (shape.Values.Count + 1, random.Next(Count));
        _scores = new double[Count * _width];
        bool ends = shape.Breaks.Count > 0;
        for (int index = 0; index < Count; index++)
        {
            Span<double> score = _scores.AsSpan(index * _width, _width);
            double even = (index + random.NextDouble()) / Count;
            _lags[index] = shape.Quantile(Math.Clamp(ends ? even * even * (3 - (2 * even)) : even, 1e-15, 1 - 1e-15));
            _weights[index] = ends ? 6 * even * (1 - even) : 1;
            double density = shape.Gradient(_lags[index], score);
            foreach (ref double slope in score)
            {
                slope = density > 0 ? slope / density : 0;
            }
        }
    }

    /// <summary>What the last lag counts for. Its mean is 1.</summary>
    public double Weight => _weights[_at];

    /// <summary>Moves on by an odd stride near the golden section, so that any few lags in a row are spread over the mass.</summary>
    public double Next() => _lags[_at = (_at + 39) % Count];

    /// <summary>Adds the value times the last lag's gradient of the log-density.</summary>
    public void AddScore(double value, Span<double> gradient)
    {
        for (int index = 0; index < _width - 1; index++)
        {
            gradient[index] += value * _scores[(_at * _width) + index];
        }
    }
}
